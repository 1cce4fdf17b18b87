using PipeLeak.Pipes;

namespace PipeLeak.Hydraulics.Shots;

/// <summary>Turns a search into a verdict, and withholds one where the model's errors could account for it.</summary>
internal sealed class ShotJudge(Rig rig, ShotFront front, ShotFitter fitter, LeakSearch search)
{
    private const double GoodMisfit = 1.3, PoorMisfit = 2.6;
    private const double UselessResidual = 0.02; // RMS, over the front's height
    private const double ShearOnSpeed = 5e-4; // real unsteady friction may slow a front by this share more
    private const double EchoTiming = 0.003; // of the front's width: an allowance for the valve's curve, from trials
    private const double FiringShare = 0.01;
    private const double HugeReflection = 0.3, HugeHandicap = 1.1;

    private readonly Fit _best = search.Best;
    private readonly double _misfit = search.Misfit(search.Best), _scatter = search.Scatter(search.Best);

    /// <summary>Whether the fit is poor, or needs a leak so large that it may be the reservoir in disguise.</summary>
    public bool Doubtful => !(_misfit < GoodMisfit) || Huge;

    /// <summary>Ranks explanations of one trace. Of two that fit alike, the one without a huge leak wins.</summary>
    public double Badness => double.IsFinite(_misfit) ? _misfit * (Huge ? HugeHandicap : 1) : double.MaxValue;

    private double Speed => _best.Unknowns[Unknown.Speed];

    private double RoundTrip => 2 * fitter.Model.Length / Speed;

    private bool Huge => _best.Unknowns[Unknown.LeakFlow] > fitter.Model.FlowReflecting(HugeReflection, Speed);

    private bool Useless =>
        Open || !(_misfit < GoodMisfit || _misfit * fitter.Noise < UselessResidual * front.Height);

    /// <summary>Whether the leak reflects over half of a wave, as the reservoir would at a higher speed.</summary>
    /// <remarks>A leak whose small share would be s reflects s / (1 + s).</remarks>
    private bool Open => _best.Unknowns[Unknown.LeakFlow] > fitter.Model.FlowReflecting(1, Speed);

    private bool Hinted => _best == search.Tight && search.Significance > search.HintThreshold;

    /// <summary>The speeds to try if this explanation is <see cref="Doubtful"/>.</summary>
    /// <remarks>
    /// A slow rise can hide the first echoes, so that the fall seen was the second or third. The wave then seems slow,
    /// and a huge leak may stand where the wave truly met the reservoir. Or the fall seen was a huge leak's own.
    /// </remarks>
    public IEnumerable<double> OtherSpeeds()
    {
        double[] factors = Huge ? [fitter.Model.Length / _best.Unknowns[Unknown.LeakDistance], 2, 3, 0.9, 0.8, 1.07]
            : _misfit < PoorMisfit ? [2, 3]
            : [2, 3, 0.9, 0.8];
        return factors.Select(factor => factor * Speed).Where(speed => speed is > 0 and < ShotFront.FastestWave);
    }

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
            WaveSpeedTolerance = Useless ? null : SpeedTolerance(),
            FiredAt = FiredAt(),
            SmallestLeak = verdict == ShotVerdict.NoLeak ? search.SmallestLeak() : null,
            Noise = fitter.Noise,
            Misfit = _misfit,
            Warnings = [.. Warnings()],
            Evidence = new ShotEvidence(fitter.Trace, Heads(_best), Heads(search.Tight), front.Middle),
        };
    }

    private (ShotVerdict, string) Verdict()
    {
        const string Causes = "Check the rig's dimensions, bleed any air, or give a baseline shot.";
        if (Open)
        {
            return (
                ShotVerdict.Inconclusive,
                $"The pipe seems open {LeakOf(_best).DistanceFromValve:F0} m from the valve. That is a burst or an " +
                "open branch, or else the shot was too slow to show the reservoir's first echo.");
        }

        if (Useless)
        {
            return (ShotVerdict.Inconclusive, $"The model does not describe this trace. {Causes}");
        }

        if (_best == search.Tight)
        {
            return _misfit < (Hinted ? GoodMisfit : PoorMisfit)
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

    // The intervals hold those of every place that fits as well.
    private ShotLeak Leak()
    {
        ShotLeak[] all = [.. search.Plausible.Select(LeakOf)];
        return LeakOf(_best) with
        {
            Low = all.Min(leak => leak.Low),
            High = all.Max(leak => leak.High),
            FlowLow = all.Min(leak => leak.FlowLow),
            FlowHigh = all.Max(leak => leak.FlowHigh),
        };
    }

    private ShotLeak LeakOf(Fit fit)
    {
        double distance = rig.Generator.DistanceFromValve
            + Math.Clamp(fit.Unknowns[Unknown.LeakDistance], 0, fitter.Model.Length);
        double flow = fit.Unknowns[Unknown.LeakFlow];

        // The grid's own errors: a fraction of a reach, and about a hundredth of the echo.
        double reach = Margin(fit, Unknown.LeakDistance, fitter.Model.Reach / 8);
        double spread = Margin(fit, Unknown.LeakFlow, double.Hypot(flow / 100, search.FlowError));
        return new ShotLeak(
            distance, Math.Max(0, distance - reach), Math.Min(rig.Pipe.Length, distance + reach),
            flow, flow - spread, flow + spread);
    }

    // A leak too faint to report still bends a tight model's speed, so the interval holds that leak's speed too.
    private double SpeedTolerance()
    {
        double modelError = Speed * Math.Max(ShearOnSpeed, EchoTiming * front.Width / RoundTrip);
        return search.Plausible.Append(_best)
            .Max(fit => Math.Abs(fit.Unknowns[Unknown.Speed] - Speed) + Margin(fit, Unknown.Speed, modelError));
    }

    private double Margin(Fit fit, Unknown unknown, double modelError) =>
        Confidence.Z95 * double.Hypot(_scatter * fit.Deviation(unknown) * fitter.Probe((int)unknown), modelError);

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

        if (!Useless && Hinted)
        {
            yield return $"A leak near {LeakOf(search.Leaking!).DistanceFromValve:F0} m fits better, by " +
                $"{search.Significance:F1} standard deviations of {search.Threshold:F1} needed. Fire again, faster.";
        }

        if (!Useless && rig.Pipe.ExpectedWaveSpeed() is { } expected && Math.Abs(Speed / expected - 1) > 0.1)
        {
            yield return $"The wave runs at {Speed:F0} m/s, not {expected:F0}. Check the length, and look for air.";
        }

        if (front.Width > RoundTrip / 2)
        {
            yield return "The rise lasts about a round trip, and can hide or mimic a leak. Confirm with a faster shot.";
        }

        if (fitter.Trace.End - front.Middle < 2 * RoundTrip)
        {
            yield return "The trace ends before the second echo from the reservoir. A longer one would show more.";
        }
    }
}
