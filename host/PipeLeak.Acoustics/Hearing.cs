using PipeLeak.Acoustics.Conditioning;
using PipeLeak.Acoustics.Delays;
using PipeLeak.Acoustics.Dsp;
using PipeLeak.Acoustics.Sources;
using PipeLeak.Pipes;

namespace PipeLeak.Acoustics;

/// <summary>Everything that two sensors heard in common, before any of it is placed on the pipe.</summary>
internal sealed class Hearing
{
    // Delays longer than the span allows are searched too, since they reveal a wrong length or speed.
    private const double ReachInCrossings = 1.5;

    private readonly DelayEstimator _estimator;

    public Hearing(SpectrumSums sums, FramePlan plan, PipeSpan span, LocateOptions options, Arena arena)
    {
        Coherency = new Coherency(sums, plan, arena);
        Delays = new DelayModel(span, plan);
        Scanner = new BandScanner(Coherency, ReachInCrossings * span.CrossingTime + options.ClockTolerance);
        Sources = new SourceFinder(Coherency, Scanner, Delays, arena).Find();
        _estimator = new DelayEstimator(Coherency, Delays, options.Weighting);
    }

    public Coherency Coherency { get; }

    public DelayModel Delays { get; }

    public BandScanner Scanner { get; }

    /// <summary>Roughly strongest first.</summary>
    public IReadOnlyList<Source> Sources { get; }

    public DelayEstimate DelayOf(Source source) => _estimator.Estimate(source);
}
