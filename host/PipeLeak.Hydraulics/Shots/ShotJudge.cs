using PipeLeak.Pipes;

namespace PipeLeak.Hydraulics.Shots;

/// <summary>Turns a search into a verdict, and withholds one where the model's errors could account for it.</summary>
internal sealed class ShotJudge(Rig rig, Front front, ShotFitter fitter, LeakSearch search)
{
    private const double GoodMisfit = 1.3;
    private const double UselessResidual = 0.02; // RMS, over the front's height
    private const double ShearOnSpeed = 5e-4; // unsteady friction slows a front by about this share, or more
    private const double FiringShare = 0.01;

    private readonly Fit _best = search.Best;
    private readonly double _misfit = search.Misfit(search.Best), _scatter = search.Scatter(search.Best);

    private bool Useless => !(_misfit < GoodMisfit || _misfit * fitter.Noise < UselessResidual * front.Height);

    private double Speed => _best.Unknowns[Unknown.Speed];

    public ShotResult Result()
    {
        (ShotVerdict verdict, string reason) = Verdict();
        double[] Heads(Fit fit) => fitter.Model.Predict(fit.Unknowns, fitter.Trace);
        return new ShotResult
        {
            Verdict = verdict,
            Reason = reason,
            Leaks = verdict == ShotVerdict.Leak ? [Leak()] : [],
            WaveSpeed = Useless ? null : Speed,
            WaveSpeedTolerance = Useless ? null : Margin(Unknown.Speed, ShearOnSpeed * Speed),
            FiredAt = FiredAt(),
            SmallestLeak = verdict == ShotVerdict.NoLeak ? search.SmallestLeak : null,
            Noise = fitter.Noise,
            Misfit = _misfit,
            Warnings = [.. Warnings()],
            Evidence = new ShotEvidence(fitter.Trace, Heads(_best), Heads(search.Tight), front.Middle),
        };
    }

    private (ShotVerdict, string) Verdict()
    {
        const string Causes = "Check the rig's dimensions, bleed any air, or give a baseline shot.";
        if (Useless)
        {
            return (ShotVerdict.Inconclusive, $"The model does not describe this trace. {Causes}");
        }

        if (_best == search.Tight)
        {
            return _misfit < 2 * GoodMisfit
                ? (ShotVerdict.NoLeak, "A tight pipe explains the trace, and no leak explains it clearly better.")
                : (ShotVerdict.Inconclusive, $"Neither a tight pipe nor one leak explains the trace. {Causes}");
        }

        // A leak will soak up some of any error in the model. A real one explains more than it leaves.
        double unexplained = fitter.Trace.Values.Length * (_misfit * _misfit - 1);
        if (_misfit > GoodMisfit && search.Gain < unexplained)
        {
            return (ShotVerdict.Inconclusive, $"A leak improves the fit, but leaves more than it explains. {Causes}");
        }

        ShotLeak leak = Leak();
        return leak.FlowLow > 0 && leak.High - leak.Low < rig.Pipe.Length / 4
            ? (ShotVerdict.Leak, $"A leak's echoes stand {search.Significance:F0} standard deviations above the noise.")
            : (ShotVerdict.Inconclusive, "The trace hints at a leak, but cannot fix its place and size. Fire faster.");
    }

    private ShotLeak Leak()
    {
        double distance = rig.Generator.DistanceFromValve
            + Math.Clamp(_best.Unknowns[Unknown.LeakDistance], 0, fitter.Model.Length);
        double flow = _best.Unknowns[Unknown.LeakFlow];

        // The grid's own errors: a fraction of a reach, and about a hundredth of the echo.
        double reach = Margin(Unknown.LeakDistance, fitter.Model.Reach / 8);
        double spread = Margin(Unknown.LeakFlow, flow / 100);
        return new ShotLeak(
            distance, Math.Max(0, distance - reach), Math.Min(rig.Pipe.Length, distance + reach),
            flow, flow - spread, flow + spread);
    }

    private double Margin(Unknown unknown, double modelError) =>
        Confidence.Z95 * double.Hypot(_scatter * _best.Deviation(unknown) * fitter.Probe((int)unknown), modelError);

    private double FiredAt()
    {
        Func<double, double> opening = _best.Unknowns.Curve();
        double time = front.Middle;
        while (time > _best.Unknowns.Knots[0] && Unknowns.ConductanceOf(opening(time)) > FiringShare)
        {
            time -= 0.25 / fitter.Trace.SampleRate;
        }

        return time;
    }

    private IEnumerable<string> Warnings()
    {
        if (_misfit > GoodMisfit)
        {
            yield return $"The model misses the trace by {_misfit:F1} times the noise. Intervals are widened to match.";
        }

        if (!Useless && rig.Pipe.ExpectedWaveSpeed() is { } expected && Math.Abs(Speed / expected - 1) > 0.1)
        {
            yield return $"The wave runs at {Speed:F0} m/s, not {expected:F0}. Check the length, and look for air.";
        }

        if (fitter.Trace.End - front.Middle < 4 * fitter.Model.Length / Speed)
        {
            yield return "The trace ends before the second echo from the reservoir. A longer one would show more.";
        }
    }
}
