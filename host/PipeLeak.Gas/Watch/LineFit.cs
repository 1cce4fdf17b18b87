using MathNet.Numerics.LinearAlgebra;

namespace PipeLeak.Gas.Watch;

/// <summary>The best values of some unknowns.</summary>
/// <param name="Best">Every unknown, fitted or held.</param>
/// <param name="Free">The unknowns that were fitted, in the order of the covariance.</param>
/// <param name="Covariance">Their covariance, widened where the fit is worse than the noise.</param>
/// <param name="Cost">χ², with the priors.</param>
/// <param name="Misfit">The root mean square of the blocks' residuals, over their noise.</param>
internal sealed record Estimate(Hypothesis Best, Unknown[] Free, Matrix<double> Covariance, double Cost, double Misfit)
{
    /// <summary>The variance of a quantity, given its slope along each free unknown.</summary>
    public double Variance(Func<int, double> slope)
    {
        Vector<double> slopes = Vector<double>.Build.Dense(Free.Length, slope);
        return slopes * Covariance * slopes;
    }

    public double Deviation(Func<Hypothesis, double> quantity) => Math.Sqrt(Variance(
        i => (quantity(LineFit.Nudged(Best, Free[i])) - quantity(Best)) / LineFit.Nudge));
}

/// <summary>Weighted least squares on the first so many usable rows, summed in blocks, with weak priors.</summary>
internal sealed class LineFit(Readings readings, int count, Noise balance, Noise through)
{
    public const double Nudge = 1e-6;
    private const int MostIterations = 25, MostHalvings = 8;

    public static Hypothesis Nudged(Hypothesis guess, Unknown unknown) => guess.With(unknown, guess[unknown] + Nudge);

    /// <summary>Gauss-Newton, halving any step that does not lower the cost.</summary>
    public Estimate Solve(Hypothesis guess, Unknown[] free)
    {
        Vector<double> misses = Misses(guess, free);
        for (int iteration = 0; ; iteration++)
        {
            Matrix<double> slopes = Matrix<double>.Build.DenseOfColumnVectors(
                free.Select(unknown => (Misses(Nudged(guess, unknown), free) - misses) / Nudge).ToArray());
            Matrix<double> covariance = slopes.TransposeThisAndMultiply(slopes).Inverse();
            Vector<double> step = -(covariance * slopes.TransposeThisAndMultiply(misses));
            double cost = misses * misses;
            if (iteration == MostIterations || Descend(guess, free, step, cost) is not { } better)
            {
                double scatter = cost / (misses.Count - free.Length);
                return new Estimate(guess, free, covariance * Math.Max(1, scatter), cost, Math.Sqrt(scatter));
            }

            (guess, misses) = better;
        }
    }

    // What is known without any reading: a mean and a standard deviation.
    private static (double Mean, double Deviation) Prior(Unknown unknown) => unknown switch
    {
        Unknown.Pack => (0, 0.15),
        Unknown.MeterGain => (0, 0.05),
        Unknown.MeterZero or Unknown.PressureZero => (0, 0.003),
        Unknown.InletDrift or Unknown.OutletDrift => (0, 0.005),
        Unknown.LeakPlace => (0.5, 1),
        Unknown.LeakStart or Unknown.LeakGrowth => (0, 1000),
        _ => (0, 1),
    };

    private (Hypothesis, Vector<double>)? Descend(Hypothesis guess, Unknown[] free, Vector<double> step, double cost)
    {
        const double Negligible = 0.01; // in χ²
        for (int halving = 0; halving < MostHalvings; halving++, step /= 2)
        {
            Hypothesis trial = guess;
            foreach ((int i, Unknown unknown) in free.Index())
            {
                trial = trial.With(unknown, Bounded(unknown, guess[unknown] + step[i]));
            }

            Vector<double> misses = Misses(trial, free);
            if (misses * misses < cost - Negligible)
            {
                return (trial, misses);
            }
        }

        return null;
    }

    private double Bounded(Unknown unknown, double value) => unknown switch
    {
        // A little room beyond the ends lets the other unknowns converge when the leak is at one.
        Unknown.LeakPlace => Math.Clamp(value, -0.2, 1.2),
        Unknown.LeakStart => Math.Clamp(value, 0, (readings.Times[^2] - readings.Times[0]) / Hypothesis.Hour),
        Unknown.LeakGrowth => Math.Max(0, value),
        _ => value,
    };

    // A larger pressure drop makes the modelled flow quieter. Unless the weights follow, the fit would shift the
    // pressure's zero just to shed noise (errors in variables, as in Deming regression).
    private double Loudness(Hypothesis guess)
    {
        double drop = readings.InletPressure.Usual - readings.OutletPressure.Usual;
        double pressures = double.Hypot(readings.InletPressure.Noise, readings.OutletPressure.Noise) / drop;
        double meters = Math.Sqrt(Noise.OfMeters(readings).PerRow) / readings.Step / readings.Flow;
        double stretch = 1 + guess[Unknown.PressureZero] * readings.Pressure / drop;
        return Math.Pow(double.Hypot(meters, pressures / stretch) / double.Hypot(meters, pressures), 2);
    }

    private Vector<double> Misses(Hypothesis guess, Unknown[] free)
    {
        Residuals residuals = Residuals.Of(readings, guess, count);
        IEnumerable<double> Blocks(double[] rows, Noise noise) =>
            rows.Chunk(readings.BlockRows).Select(block => block.Sum() / Math.Sqrt(noise.Over(block.Length)));
        return Vector<double>.Build.Dense(
        [
            .. Blocks(residuals.Balance, balance),
            .. Blocks(residuals.Through, through.Times(Loudness(guess))),
            .. free.Select(unknown => (guess[unknown] - Prior(unknown).Mean) / Prior(unknown).Deviation),
        ]);
    }
}
