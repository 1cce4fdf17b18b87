using PipeLeak.Pipes;

namespace PipeLeak.Acoustics.Speeds;

/// <summary>The factors by which a span's assumed wave speeds may be wrong.</summary>
internal sealed class SpeedRange(PipeSpan span)
{
    /// <summary>A speed less certain than this is no better than the material table's.</summary>
    public const double UsefulTolerance = 0.15;

    // In m/s: soft plastic, and a margin over the speed of sound in open water.
    private const double Slowest = 200, Fastest = 1650;

    private readonly double _assumed = span.Length / span.Sections.Sum(section => section.Length / section.Speed);

    /// <summary>A span refuses a flow of half its wave speed, so the range stops short of that.</summary>
    public double Least => Math.Max(
        Math.Min(Slowest / _assumed, 0.8),
        span.Sections.Max(section => 2.1 * Math.Abs(section.FlowVelocity) / section.Speed));

    public double Most => Math.Max(Fastest / _assumed, 1.1);

    /// <summary>
    /// Over mixed pipe, dispersion depends on the position, so a delay is true only near the right factor.
    /// </summary>
    public bool NeedsSecondHearing => span.Sections.Count > 1 && span.Sections.Any(section => section.Pipe is not null);

    public bool Allows(double factor) => factor >= Least && factor <= Most;

    public MeasuredSpeed Measured(double factor, double tolerance) =>
        new() { Value = factor * _assumed, Factor = factor, Tolerance = tolerance };
}
