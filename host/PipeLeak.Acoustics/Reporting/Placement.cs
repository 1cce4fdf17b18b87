using PipeLeak.Acoustics.Delays;
using PipeLeak.Pipes;

namespace PipeLeak.Acoustics.Reporting;

/// <summary>A delay turned into a position on a span, with everything that blurs it.</summary>
internal sealed class Placement
{
    private readonly PipeSpan _span;
    private readonly DelayEstimate _delay;
    private readonly double _metresPerSecond;

    public Placement(DelayEstimate delay, PipeSpan span, double clockTolerance)
    {
        const double Step = 1e-6;
        _span = span;
        _delay = delay;
        Position = span.PositionOf(delay.Value);
        _metresPerSecond = (span.PositionOf(delay.Value + Step) - span.PositionOf(delay.Value - Step)) / (2 * Step);
        Uncertainty = new Uncertainty
        {
            Delay = Confidence.Z95 * delay.Deviation * _metresPerSecond,
            Clock = clockTolerance * _metresPerSecond,
            Length = ToleranceEffects.OfLength(span, delay.Value),
            WaveSpeed = ToleranceEffects.OfSpeed(span, delay.Value),
        };

        double others = double.Hypot(Uncertainty.Clock, double.Hypot(Uncertainty.Length, Uncertainty.WaveSpeed));
        (double early, double late) = delay.Interval(others / Confidence.Z95 / _metresPerSecond);
        Low = Position + (early - delay.Value) * _metresPerSecond;
        High = Position + (late - delay.Value) * _metresPerSecond;
    }

    /// <summary>In m from A; it may lie past a sensor.</summary>
    public double Position { get; }

    /// <summary>In s.</summary>
    public double Delay => _delay.Value;

    public double Low { get; }

    public double High { get; }

    public Uncertainty Uncertainty { get; }

    /// <summary>Why a steady source placed here is no reason to dig, or null if it is one.</summary>
    public SourceKind? Objection()
    {
        // Everything beyond a sensor is heard as if at it, so a leak must be clearly inside to be told apart.
        double length = _span.Length, inside = Math.Min(Position, length - Position);
        double doubt = 1.5 * Math.Max(High - Position, Position - Low);
        if (inside < -Math.Max(0.02 * length, doubt))
        {
            return SourceKind.OutOfRange;
        }

        if (Uncertainty.Delay > Math.Max(2, 0.1 * length) || High - Low > 0.3 * length)
        {
            return SourceKind.Unresolved;
        }

        bool nearA = Position < length / 2;
        if (inside < Math.Max(0.01 * length, 1.3 * (nearA ? Position - Low : High - Position)))
        {
            return nearA ? SourceKind.BeyondA : SourceKind.BeyondB;
        }

        double oneDig = Math.Max(2, 0.02 * length);
        return _delay.ProbabilityWithin(Delay, oneDig / _metresPerSecond) < 0.8 ? SourceKind.Unresolved : null;
    }
}
