using System.Numerics.Tensors;

namespace PipeLeak.Hydraulics.Shots;

/// <summary>Fits the model to a trace by Levenberg and Marquardt's method, with loose priors on the rig.</summary>
internal sealed class ShotFitter(ShotModel model, ShotTrace trace, double noise, Unknowns nominal)
{
    private const int MostIterations = 20, MostRetreats = 8;
    private const double OpeningProbe = 1e-4, OpeningChange = 1; // the latter is the prior from knot to knot

    private static readonly (Unknown Unknown, double Deviation)[] Priors =
    [
        (Unknown.Charge, 0.2), (Unknown.Friction, 1), (Unknown.SlowShear, 1.5), (Unknown.FastShear, 1.5),
        (Unknown.Branch, 0.2), (Unknown.Stub, 0.5), (Unknown.Sag, 0.05),
    ];

    public ShotModel Model => model;

    public ShotTrace Trace => trace;

    public double Noise => noise;

    /// <summary>The same problem with more noise assumed, so that the priors hold firm against a poor model.</summary>
    public ShotFitter Blurred(double moreNoise) => new(model, trace, Math.Max(noise, moreNoise), nominal);

    /// <summary>The step by which a value is probed for its derivative.</summary>
    public double Probe(int index) => (Unknown)index switch
    {
        Unknown.Speed => 1e-6 * nominal[Unknown.Speed],
        Unknown.LeakDistance => 0.1 * model.Reach,
        Unknown.LeakFlow => model.FlowReflecting(1e-4, nominal[Unknown.Speed]),
        Unknown.Sag => 1e-5,
        _ => OpeningProbe,
    };

    public double Cost(Unknowns unknowns) => TensorPrimitives.SumOfSquares<double>(Residuals(unknowns));

    /// <summary>The change of the residuals from one point to another.</summary>
    public double[] Column(Unknowns to, double[] from)
    {
        double[] column = Residuals(to);
        TensorPrimitives.Subtract<double>(column, from, column);
        return column;
    }

    /// <summary>Descends to the nearest minimum.</summary>
    /// <param name="start">Where to start.</param>
    /// <param name="tolerance">Stops at a smaller fall of χ² than this share of it.</param>
    public Fit Descend(Unknowns start, double tolerance = 5e-4)
    {
        Fit fit = Linearise(start);
        double damping = 1e-4;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double before = fit.Cost, enough = tolerance * Math.Max(before, trace.Values.Length);
            if (fit.Step(1e-8).Promise < enough || Improve(fit, ref damping) is not { } better)
            {
                break;
            }

            fit = Linearise(better, fit.Free);
            if (before - fit.Cost < enough)
            {
                break;
            }
        }

        return fit;
    }

    /// <summary>The problem at a point. The leak is free if it has a flow.</summary>
    public Fit Linearise(Unknowns at)
    {
        bool Held(int index) => index == Unknowns.FirstOpening
            || (at[Unknown.LeakFlow] == 0 && (Unknown)index is Unknown.LeakDistance or Unknown.LeakFlow);
        return Linearise(at, [.. Enumerable.Range(0, at.Values.Length).Where(index => !Held(index))]);
    }

    public double[] Residuals(Unknowns unknowns)
    {
        double[] misses = model.Predict(unknowns, trace), openings = unknowns.Openings;
        TensorPrimitives.Subtract<double>(misses, trace.Values, misses);
        TensorPrimitives.Divide(misses, noise, misses);
        return
        [
            .. misses,
            .. Priors.Select(prior => (unknowns[prior.Unknown] - nominal[prior.Unknown])
                / (prior.Deviation * (prior.Unknown == Unknown.Charge ? nominal[Unknown.Charge] : 1))),
            .. openings.Skip(1).Select((opening, i) => (opening - openings[i]) / OpeningChange),
        ];
    }

    private Fit Linearise(Unknowns at, int[] free)
    {
        double[] residuals = Residuals(at);
        double[][] columns = new double[free.Length][];
        Parallel.For(0, free.Length, i => columns[i] = Column(at.Moved(free[i], Probe(free[i])), residuals));
        return new Fit(at, free, residuals, columns);
    }

    private Unknowns? Improve(Fit fit, ref double damping)
    {
        for (int retreat = 0; retreat < MostRetreats; retreat++, damping *= 6)
        {
            (int Index, double Size)[] moves =
                [.. fit.Free.Zip(fit.Step(damping).Step, (index, steps) => (index, steps * Probe(index)))];

            // A wide-open valve hardly shows, so an opening that overshot would never find its way back.
            double longest = moves.Where(move => move.Index > Unknowns.FirstOpening).Max(move => Math.Abs(move.Size));
            double share = Math.Min(1, OpeningChange / longest);
            Unknowns trial = moves.Aggregate(fit.Unknowns, (at, move) => at.Moved(move.Index, share * move.Size));
            if (Math.Abs(trial[Unknown.Speed] / nominal[Unknown.Speed] - 1) < 0.3 && Cost(trial) < fit.Cost)
            {
                damping /= 10;
                return trial;
            }
        }

        return null;
    }
}
