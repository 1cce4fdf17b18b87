using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using PipeLeak.Pipes;

namespace PipeLeak.Hydraulics.Shots;

/// <summary>Sets the best tight pipe against the best leaking one, with the same knots in both curves.</summary>
internal sealed class LeakSearch
{
    // The shares of shots on a tight pipe in which noise alone may pass for a leak, and for a hint of one.
    private const double FalseAlarmRate = 1e-4, FalseHintRate = 1e-2;

    private const int MostRefinements = 4, KnotsPerRefinement = 4, MostRivals = 2;
    private const double WorthFitting = 2, WorthAKnot = 4; // standard deviations
    private const double ProbingReflection = 0.01, LargestReflection = 0.3;
    private const double RoughTolerance = 0.02;
    private const double Decisive = 1.5; // a ratio of χ² that no further search would overturn
    private const double RivalsShare = 0.7; // of the best place's score

    private readonly ShotFitter _fitter;
    private readonly ShotFront _front;
    private readonly double[] _distances;
    private Fit[] _valleys = [];

    public LeakSearch(ShotFitter fitter, ShotFront front, Unknowns start)
    {
        (_fitter, _front) = (fitter, front);
        double length = fitter.Model.Length;
        int places = (int)Math.Clamp(6 * length / (start[Unknown.Speed] * front.Width), 40, 200);
        _distances = [.. Enumerable.Range(0, places).Select(i => (i + 0.5) * length / places)];

        // Bonferroni's bound over the places tried.
        Threshold = -Normal.InvCDF(0, 1, FalseAlarmRate / places);
        HintThreshold = -Normal.InvCDF(0, 1, FalseHintRate / places);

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

    /// <summary>The <see cref="Significance"/> that is worth another shot.</summary>
    public double HintThreshold { get; }

    /// <summary>The leaking fit, and those with the leak elsewhere that the trace does not rule out at 95%.</summary>
    public IEnumerable<Fit> Plausible => Leaking is null ? [] : _valleys
        .Where(fit => fit.Cost - Leaking.Cost < Math.Pow(Confidence.Z95 * Scatter(Leaking), 2));

    /// <summary>The fall of χ² that the leak brings.</summary>
    public double Gain => Leaking is null ? 0 : Math.Max(0, Tight.Cost - Leaking.Cost);

    /// <summary>The leak's flow in standard deviations, of what its fit leaves unexplained and of the model.</summary>
    public double Significance => Leaking is null ? 0
        : 1 / double.Hypot(Scatter(Leaking) / Math.Sqrt(Gain), FlowError / Leaking.Unknowns[Unknown.LeakFlow]);

    /// <summary>The flow, in m³/s, whose echo is as large as the model's own error. No quiet gauge lowers it.</summary>
    public double FlowError => _fitter.Model.FlowReflecting(ShotModel.Accuracy, Tight.Unknowns[Unknown.Speed]);

    public Fit Best => Leaking is not null && Significance > Threshold ? Leaking : Tight;

    /// <summary>The flow that passes the threshold 19 times in 20, at the worst place in the middle 80%.</summary>
    public double SmallestLeak()
    {
        int tenth = _distances.Length / 10;
        double deviation = Scan(_fitter, Tight)[tenth..^tenth].Max(place => place.Deviation);
        return (Threshold + 1.645) * double.Hypot(Scatter(Tight) * deviation, FlowError);
    }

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

        _valleys = leaking?.Unknowns[Unknown.LeakFlow] > 0 ? [leaking, .. Elsewhere(leaking.Unknowns)] : [];
        return (tight, _valleys.MinBy(fit => fit.Cost));
    }

    // Leaks at several places damp the ringing alike, such as a leak and its image about the middle of the pipe.
    // A scan from the leaking fit sees them all, since its rig is not bent to imitate one.
    private IEnumerable<Fit> Elsewhere(Unknowns found)
    {
        Fit sealedUp = _fitter.Linearise(found.WithLeak(0, 0));
        (double Flow, double Deviation)[] scan = Scan(_fitter, sealedUp);
        double[] scores = [0, .. scan.Select(place => place.Flow / place.Deviation), 0];
        double least = Math.Max(WorthFitting, RivalsShare * scores.Max());
        return Enumerable.Range(0, scan.Length)
            .Where(i => scores[i + 1] > least && scores[i + 1] >= Math.Max(scores[i], scores[i + 2]))
            .Where(i => Math.Abs(_distances[i] - found[Unknown.LeakDistance]) > 2 * _distances[0])
            .OrderByDescending(i => scores[i + 1]).Take(MostRivals)
            .Select(i => WithLeak(sealedUp, i, scan[i].Flow))
            .Concat(Beside(found))
            .Select(start => _fitter.Descend(start))
            .Where(fit => fit.Unknowns[Unknown.LeakFlow] > 0);
    }

    // Near the middle, a leak and its image lie too close for a scan to part them.
    private IEnumerable<Unknowns> Beside(Unknowns found)
    {
        double place = found[Unknown.LeakDistance], length = _fitter.Model.Length, near = 0.05 * length;
        return Math.Abs(place - length / 2) > near ? [] : _distances
            .Where(distance => Math.Abs(length - place - distance) <= near)
            .Where(distance => Math.Abs(distance - place) > _distances[0])
            .Select(distance => found.WithLeak(distance, found[Unknown.LeakFlow])).OrderBy(_fitter.Cost).Take(1);
    }

    // Tries a small leak at every place, so that a descent starts in the right valley.
    private (double Flow, double Deviation)[] Scan(ShotFitter fitter, Fit tight)
    {
        double probe = fitter.Model.FlowReflecting(ProbingReflection, tight.Unknowns[Unknown.Speed]);
        return [.. _distances.AsParallel().AsOrdered()
            .Select(distance => tight.Score(fitter.Column(tight.Unknowns.WithLeak(distance, probe), tight.Residuals)))
            .Select(score => (score.Size * probe, score.Deviation * probe))];
    }

    private Unknowns? Likeliest(Fit tight, (double Flow, double Deviation)[] scan)
    {
        (int best, (double flow, double deviation)) = scan.Index().MaxBy(at => at.Item.Flow / at.Item.Deviation);
        return flow > WorthFitting * deviation ? WithLeak(tight, best, flow) : null;
    }

    private Unknowns WithLeak(Fit tight, int place, double flow) => tight.Unknowns.WithLeak(
        _distances[place],
        Math.Min(flow, _fitter.Model.FlowReflecting(LargestReflection, tight.Unknowns[Unknown.Speed])));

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
