using PipeLeak.Acoustics.Sources;
using PipeLeak.Pipes;

namespace PipeLeak.Acoustics.Reporting;

/// <summary>Sorts what was heard into leaks and other sources.</summary>
internal sealed class Conclusion
{
    private readonly Hearing _hearing;
    private readonly PipeSpan _span;
    private readonly List<Leak> _leaks = [];
    private readonly List<OtherSource> _others = [];
    private readonly List<string> _warnings;

    public Conclusion(Hearing hearing, PipeSpan span, LocateOptions options, IEnumerable<string> warnings)
    {
        _hearing = hearing;
        _span = span;
        _warnings = [.. warnings];
        foreach (Source source in hearing.Sources)
        {
            if (source.Nature == Nature.Steady)
            {
                AddSteady(source, new Placement(hearing.DelayOf(source), span, options.ClockTolerance));
            }
            else if (source.Nature != Nature.Remnant)
            {
                SourceKind kind = source.Nature == Nature.Echo ? SourceKind.Echo : SourceKind.Intermittent;
                AddOther(kind, source.Profile.Band, source.Delay);
            }
        }

        if (hearing.FarPeak is Peak far)
        {
            AddOther(SourceKind.OutOfRange, far.Band, far.Lag);
        }
    }

    public SurveyResult ToResult()
    {
        if (_hearing.Sources is [Source first, ..] && IsOneSignalTwice(first))
        {
            return SurveyResult.Inconclusive(
                "Both channels hold the same signal.", "Check that each sensor has its own channel, and record again.");
        }

        Sensitivity sensitivity = FaintestAudible();
        if (_leaks.Count > 0 && _others.Exists(other => other.Kind == SourceKind.OutOfRange))
        {
            _warnings.Add("Another sound has a longer delay than the span allows. Check the length and wave speed.");
        }

        return Verdicts.Of(_leaks.Count, _others, _span, sensitivity) with
        {
            Leaks = [.. _leaks.OrderBy(leak => leak.DistanceFromA)],
            OtherSources = _others,
            Warnings = _warnings,
            Sensitivity = sensitivity,
            UsedSeconds = _hearing.Coherency.Seconds,
        };
    }

    private bool IsOneSignalTwice(Source source) =>
        Math.Abs(source.Delay) * _hearing.Coherency.Plan.SampleRate < 0.01
        && source.Profile.Strength > 0.95 * source.Profile.Looks.Sum();

    private void AddSteady(Source source, Placement placement)
    {
        if (placement.Objection() is SourceKind kind)
        {
            AddOther(kind, source.Profile.Band, placement.Delay);
            return;
        }

        double position = placement.Position;
        _leaks.Add(new Leak
        {
            DistanceFromA = position,
            Low = Math.Max(0, placement.Low),
            High = Math.Min(_span.Length, placement.High),
            Delay = placement.Delay,
            Band = source.Profile.Band,
            SignalToNoiseDb = source.Profile.SignalToNoiseDb,
            Uncertainty = placement.Uncertainty,
        });
        if (Math.Min(position, _span.Length - position) < 0.04 * _span.Length)
        {
            _warnings.Add($"The leak at {position:0.0} m is close to a sensor. With a wave speed set too low, " +
                "a source beyond that sensor would look the same; move the sensor back to be sure.");
        }

        if (Math.Abs(placement.Delay) * source.Profile.Band.High < 0.02)
        {
            _warnings.Add($"The sound at {position:0.0} m reaches both sensors at the same instant, " +
                "as electrical pick-up would too; move one sensor to be sure.");
        }
    }

    private void AddOther(SourceKind kind, Band band, double delay) => _others.Add(
        new OtherSource { Kind = kind, Delay = delay, DistanceFromA = _span.PositionOf(delay), Band = band });

    private Sensitivity FaintestAudible()
    {
        // A usual leak's width in Hz; the power that a scanning band keeps of it; the margin for hearing nine in ten.
        const double UsualWidth = 300, Match = 0.75, NineInTen = 0.91;
        double open = _hearing.Coherency.OpenBins.Sum() * _hearing.Coherency.Plan.BinWidth;
        double width = Math.Min(UsualWidth, open);
        double coherence = (Math.Sqrt(_hearing.Scanner.Threshold(width)) + NineInTen)
            / Math.Sqrt(Match * width * _hearing.Coherency.Seconds);
        return new Sensitivity { SignalToNoiseDb = Profile.Decibels(Math.Min(coherence, 0.99)), Bandwidth = width };
    }
}
