using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace PipeLeak.Hydraulics.Shots;

/// <summary>Sets the best tight pipe against the best leaking one, with the same freedom in the valve's curve.</summary>
internal sealed class LeakSearch
{
    /// <summary>The share of shots on a tight pipe in which noise alone may pass for a leak.</summary>
    public const double FalseAlarmRate = 1e-4;

    private const int MostRefinements = 4, KnotsPerRefinement = 4;
    private const double WorthFitting = 3, WorthAKnot = 4; // standard deviations
    private const double ProbingReflection = 0.01;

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
        Tight = fitter.Descend(start, tolerance: 3e-3);
        Leaking = FitLeak();
        for (int round = 0; round < MostRefinements && WantedKnots() is [_, ..] knots; round++)
        {
            Unknowns refined = fitter.Descend(Best.Unknowns.WithKnots(knots)).Unknowns;
            Tight = fitter.Descend(refined.WithLeak(0, 0), tolerance: 3e-3);
            Leaking = FitLeak(refined);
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
    public double SmallestLeak => (Threshold + 1.645) * Scatter(Best)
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

    // Tries a small leak at every place, so that the descent starts in the right valley.
    private Fit? FitLeak(Unknowns? earlier = null)
    {
        double probe = _fitter.Model.FlowReflecting(ProbingReflection, Tight.Unknowns[Unknown.Speed]);
        _scan = [.. _distances.AsParallel().AsOrdered()
            .Select(distance => Tight.Score(_fitter.Column(Tight.Unknowns.WithLeak(distance, probe), Tight.Residuals)))
            .Select(score => (score.Size * probe, score.Deviation * probe))];
        (int best, (double flow, double deviation)) = _scan.Index().MaxBy(at => at.Item.Flow / at.Item.Deviation);
        if (flow < WorthFitting * deviation)
        {
            return null;
        }

        Unknowns start = Tight.Unknowns.WithLeak(_distances[best], Math.Min(flow, 30 * probe));
        bool known = earlier?[Unknown.LeakFlow] > 0
            && Math.Abs(earlier[Unknown.LeakDistance] - _distances[best]) < 6 * _distances[0];
        Fit fit = _fitter.Descend(known ? earlier! : start);
        return fit.Unknowns[Unknown.LeakFlow] > 0 ? fit : null;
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
        (double size, double deviation) = fit.Score([.. column[..samples], .. new double[fit.Residuals.Length - samples]]);
        return Math.Abs(size) / deviation;
    }
}
