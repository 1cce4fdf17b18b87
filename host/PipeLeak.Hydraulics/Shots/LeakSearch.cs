using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace PipeLeak.Hydraulics.Shots;

/// <summary>Sets the best tight pipe against the best leaking one, with the same knots in both curves.</summary>
internal sealed class LeakSearch
{
    /// <summary>The share of shots on a tight pipe in which noise alone may pass for a leak.</summary>
    public const double FalseAlarmRate = 1e-4;

    private const int MostRefinements = 4, KnotsPerRefinement = 4;
    private const double WorthFitting = 2, WorthAKnot = 4; // standard deviations
    private const double ProbingReflection = 0.01, LargestReflection = 0.3;
    private const double RoughTolerance = 0.02;
    private const double Decisive = 1.5; // a ratio of χ² that no further search would overturn

    private readonly ShotFitter _fitter;
    private readonly Front _front;
    private readonly double[] _distances;
    private (double Flow, double Deviation)[] _scan = [];

    public LeakSearch(ShotFitter fitter, Front front, Unknowns start)
    {
        (_fitter, _front) = (fitter, front);
        double length = fitter.Model.Length;
        int places = (int)Math.Clamp(6 * length / (start[Unknown.Speed] * front.Width), 40, 200);
        _distances = [.. Enumerable.Range(0, places).Select(i => (i + 0.5) * length / places)];

        // Bonferroni's bound over the places tried.
        Threshold = -Normal.InvCDF(0, 1, FalseAlarmRate / places);

        // A tight model bends itself out of shape to imitate a large leak, so the first look holds it firmly.
        ShotFitter rough = fitter.Blurred(front.Blur);
        Fit firm = rough.Descend(start, RoughTolerance);
        Unknowns best = Likeliest(firm, Scan(rough, firm)) is { } seen
            ? rough.Descend(seen, RoughTolerance).Unknowns
            : firm.Unknowns;
        (Tight, Leaking) = Compare(best);
        for (int round = 0; round < MostRefinements && WantedKnots() is [_, ..] knots; round++)
        {
            (Tight, Leaking) = Compare(Best.Unknowns.WithKnots(knots));
        }
    }

    public Fit Tight { get; }

    public Fit? Leaking { get; }

    /// <summary>The <see cref="Significance"/> that counts as a leak.</summary>
    public double Threshold { get; }

    /// <summary>The fall of χ² that the leak brings.</summary>
    public double Gain => Leaking is null ? 0 : Math.Max(0, Tight.Cost - Leaking.Cost);

    /// <summary>The gain in standard deviations of what the leaking model leaves unexplained.</summary>
    public double Significance => Leaking is null ? 0 : Math.Sqrt(Gain) / Scatter(Leaking);

    public Fit Best => Leaking is not null && Significance > Threshold ? Leaking : Tight;

    /// <summary>The flow that passes the threshold 19 times in 20, at the worst place in the middle 80%.</summary>
    /// <remarks>It holds for a pipe found tight, whose last scan was at the true noise.</remarks>
    public double SmallestLeak => (Threshold + 1.645) * Scatter(Tight)
        * _scan[(_scan.Length / 10)..^(_scan.Length / 10)].Max(place => place.Deviation);

    /// <summary>The samples' RMS residual, over the noise.</summary>
    public double Misfit(Fit fit) => fit.Residuals.Take(_fitter.Trace.Values.Length).RootMeanSquare();

    /// <summary>
    /// The residual as an echo feels it, over the noise, and at least 1. A model's errors do not average out over
    /// the width of an echo as white noise does, so they are summed over that width.
    /// </summary>
    public double Scatter(Fit fit)
    {
        int width = Math.Max(2, (int)(_front.Width * _fitter.Trace.SampleRate));
        double summed = Enumerable.Range(0, Math.Max(1, _fitter.Trace.Values.Length - width))
            .Select(first => fit.Residuals.Skip(first).Take(width).Sum()).RootMeanSquare() / Math.Sqrt(width);
        return Math.Max(1, Math.Max(summed, Misfit(fit)));
    }

    private (Fit Tight, Fit? Leaking) Compare(Unknowns start)
    {
        Fit? leaking = start[Unknown.LeakFlow] > 0 ? _fitter.Descend(start) : null;
        Fit tight = _fitter.Descend((leaking?.Unknowns ?? start).WithLeak(0, 0), RoughTolerance);
        if (leaking is null || tight.Cost < Decisive * leaking.Cost)
        {
            tight = _fitter.Descend(tight.Unknowns);
            Fit? rival = Likeliest(tight, Scan(_fitter, tight)) is { } seen ? _fitter.Descend(seen) : null;
            leaking = leaking is null || rival?.Cost < leaking.Cost ? rival : leaking;
        }

        return (tight, leaking?.Unknowns[Unknown.LeakFlow] > 0 ? OrMirrored(leaking) : null);
    }

    // A leak and its image about the middle of the pipe damp the ringing alike, so each is a valley for the other.
    private Fit OrMirrored(Fit fit)
    {
        Unknowns at = fit.Unknowns;
        double image = _fitter.Model.Length - at[Unknown.LeakDistance], reach = 0.05 * _fitter.Model.Length;
        Unknowns? start = _distances.Where(distance => Math.Abs(distance - image) <= reach)
            .Where(distance => Math.Abs(distance - at[Unknown.LeakDistance]) > _distances[0])
            .Select(distance => at.WithLeak(distance, at[Unknown.LeakFlow])).MinBy(_fitter.Cost);
        return start is not null && _fitter.Descend(start) is var rival && rival.Cost < fit.Cost ? rival : fit;
    }

    // Tries a small leak at every place, so that a descent starts in the right valley.
    private (double Flow, double Deviation)[] Scan(ShotFitter fitter, Fit tight)
    {
        double probe = fitter.Model.FlowReflecting(ProbingReflection, tight.Unknowns[Unknown.Speed]);
        return _scan = [.. _distances.AsParallel().AsOrdered()
            .Select(distance => tight.Score(fitter.Column(tight.Unknowns.WithLeak(distance, probe), tight.Residuals)))
            .Select(score => (score.Size * probe, score.Deviation * probe))];
    }

    private Unknowns? Likeliest(Fit tight, (double Flow, double Deviation)[] scan)
    {
        (int best, (double flow, double deviation)) = scan.Index().MaxBy(at => at.Item.Flow / at.Item.Deviation);
        double largest = _fitter.Model.FlowReflecting(LargestReflection, tight.Unknowns[Unknown.Speed]);
        return flow > WorthFitting * deviation
            ? tight.Unknowns.WithLeak(_distances[best], Math.Min(flow, largest))
            : null;
    }

    // The middles of those intervals of the valve's curve where one more knot would explain the most.
    private double[] WantedKnots()
    {
        Fit best = Best;
        double[] knots = best.Unknowns.Knots;
        double least = WorthAKnot * Math.Max(1, Misfit(best));
        return [.. Enumerable.Range(1, knots.Length - 1).AsParallel().AsOrdered()
            .Where(i => knots[i] - knots[i - 1] > 0.6 / _fitter.Trace.SampleRate)
            .Select(i => (Time: (knots[i - 1] + knots[i]) / 2, Worth: KnotWorth(best, i)))
            .Where(knot => knot.Worth > least)
            .OrderByDescending(knot => knot.Worth).Take(KnotsPerRefinement).Select(knot => knot.Time)];
    }

    private double KnotWorth(Fit fit, int before)
    {
        double[] knots = fit.Unknowns.Knots;
        Unknowns split = fit.Unknowns.WithKnots((knots[before - 1] + knots[before]) / 2);
        int index = Unknowns.FirstOpening + before, samples = _fitter.Trace.Values.Length;
        double[] column = _fitter.Column(split.Moved(index, _fitter.Probe(index)), _fitter.Residuals(split));
        column = [.. column[..samples], .. new double[fit.Residuals.Length - samples]];
        (double size, double deviation) = fit.Score(column);
        return Math.Abs(size) / deviation;
    }
}
