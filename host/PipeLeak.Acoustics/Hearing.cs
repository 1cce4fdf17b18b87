using PipeLeak.Acoustics.Conditioning;
using PipeLeak.Acoustics.Delays;
using PipeLeak.Acoustics.Dsp;
using PipeLeak.Acoustics.Sources;
using PipeLeak.Pipes;

namespace PipeLeak.Acoustics;

/// <summary>Everything that two sensors heard in common, before any of it is placed on the pipe.</summary>
internal sealed class Hearing
{
    // Delays longer than the span allows reveal a wrong length or speed: plastic taken for iron triples them.
    private const double ReachInCrossings = 1.3;
    private const double FarReachInCrossings = 4;

    private readonly DelayEstimator _estimator;

    public Hearing(SpectrumSums sums, FramePlan plan, PipeSpan span, LocateOptions options, Arena arena)
    {
        Coherency = new Coherency(sums, plan, arena);
        Delays = new DelayModel(span, plan);
        Scanner = new BandScanner(Coherency, Reach(span.CrossingTime, options));
        Sources = new SourceFinder(Coherency, Scanner, Delays, arena).Find();
        if (Sources.Count == 0)
        {
            // Only a clear peak counts out there, so that this adds no false alarms.
            var far = new BandScanner(Coherency, FarReachInCrossings * span.CrossingTime + 0.05);
            FarPeak = far.Strongest(Coherency.Values.Spectrum, caution: 1.6);
        }

        _estimator = new DelayEstimator(Coherency, Delays, options.Weighting);
    }

    public Coherency Coherency { get; }

    public DelayModel Delays { get; }

    public BandScanner Scanner { get; }

    /// <summary>Roughly strongest first.</summary>
    public IReadOnlyList<Source> Sources { get; }

    /// <summary>Where there is no source, a peak at a far longer delay than the span allows.</summary>
    public Peak? FarPeak { get; }

    /// <summary>The longest delay of either sign that is looked at, in s.</summary>
    public static double Reach(double crossingTime, LocateOptions options) =>
        ReachInCrossings * crossingTime + options.ClockTolerance;

    public DelayEstimate DelayOf(Source source) => _estimator.Estimate(source);
}
