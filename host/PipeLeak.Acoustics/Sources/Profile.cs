using System.Numerics;
using PipeLeak.Acoustics.Conditioning;

namespace PipeLeak.Acoustics.Sources;

/// <summary>How coherent one source is in each cell, once its delay is taken out.</summary>
internal sealed class Profile
{
    // As power over chance. Cells above the first belong to the source, and so do their neighbours above the second.
    private const double SureLevel = 12;
    private const double LikelyLevel = 2;

    // Chance and rounding can carry an estimate past one.
    private const double HighestCoherence = 0.995;

    /// <param name="plan">The record's cells.</param>
    /// <param name="observed">The mean coherency in each cell.</param>
    /// <param name="looks">The independent observations behind each mean.</param>
    /// <param name="guess">Where the source is known to be heard.</param>
    public Profile(FramePlan plan, Complex[] observed, double[] looks, Band guess)
    {
        Observed = observed;
        Looks = looks;
        var smoother = new CellSmoother(plan, looks, guess.Width);
        (Complex[] smooth, double[] variances) = smoother.Smooth(observed);
        bool[] heard = Support(plan, smooth, variances, guess);

        // Smoothing what the first pass missed (Tukey's twicing) restores the band's edges.
        Complex[] missed = smoother.Smooth([.. observed.Zip(smooth, (value, mean) => value - mean)], heard).Values;
        Envelope = new Complex[observed.Length];
        Coherence = new double[observed.Length];
        for (int cell = 0; cell < observed.Length; cell++)
        {
            if (heard[cell])
            {
                double power = Math.Max(Squared(smooth[cell]) - variances[cell], 0.25 * Squared(smooth[cell]));
                Coherence[cell] = Math.Min(Math.Sqrt(power), HighestCoherence);
                Envelope[cell] = smooth[cell] + missed[cell];
                Strength += looks[cell] * Coherence[cell] * Coherence[cell];
            }
        }

        Band = Strength > 0 ? EquivalentBand(plan) : guess;
    }

    /// <summary>The mean coherency in each cell.</summary>
    public Complex[] Observed { get; }

    /// <summary>The independent observations in each cell; chance gives its mean a variance of 1 over this.</summary>
    public double[] Looks { get; }

    /// <summary>The smooth coherency; zero where the source is not heard.</summary>
    public Complex[] Envelope { get; }

    /// <summary>Its size γ, less what chance adds.</summary>
    public double[] Coherence { get; }

    /// <summary>The power of its correlation peak over that of chance: Σ looks × γ².</summary>
    public double Strength { get; }

    /// <summary>The band that holds the middle 90% of the strength.</summary>
    public Band Band { get; }

    /// <summary>The source's level over all other sound in its band, in dB.</summary>
    public double SignalToNoiseDb => Decibels(Mean(cell => Coherence[cell]));

    /// <summary>The level of a sound of coherence γ: with equal backgrounds, γ = S/(S + N).</summary>
    public static double Decibels(double coherence) => 10 * Math.Log10(coherence / (1 - coherence));

    public static double Squared(Complex value) => value.Real * value.Real + value.Imaginary * value.Imaginary;

    /// <summary>The mean of some value for each cell, weighted by this source's strength there.</summary>
    public double Mean(Func<int, double> value)
    {
        double sum = 0;
        for (int cell = 0; cell < Looks.Length; cell++)
        {
            sum += Coherence[cell] > 0 ? Looks[cell] * Coherence[cell] * Coherence[cell] * value(cell) : 0;
        }

        return sum / Strength;
    }

    private static bool[] Support(FramePlan plan, Complex[] smooth, double[] variances, Band guess)
    {
        double Level(int cell) => Squared(smooth[cell]) / variances[cell];
        bool[] heard = new bool[smooth.Length];
        for (int cell = 0; cell < heard.Length; cell++)
        {
            bool inGuess = Math.Abs(plan.Frequencies[cell] - guess.Centre) < guess.Width / 3;
            heard[cell] = Level(cell) > (inGuess || (cell > 0 && heard[cell - 1]) ? LikelyLevel : SureLevel);
        }

        for (int cell = heard.Length - 2; cell >= 0; cell--)
        {
            heard[cell] |= heard[cell + 1] && Level(cell) > LikelyLevel;
        }

        return heard;
    }

    private Band EquivalentBand(FramePlan plan)
    {
        double FrequencyAt(double share)
        {
            double remaining = share * Strength;
            for (int cell = 0; ; cell++)
            {
                double here = Looks[cell] * Coherence[cell] * Coherence[cell];
                if (remaining <= here)
                {
                    return plan.BinWidth
                        * double.Lerp(plan.Cells.Edge(cell), plan.Cells.Edge(cell + 1), remaining / here);
                }

                remaining -= here;
            }
        }

        return new Band(FrequencyAt(0.05), FrequencyAt(0.95));
    }
}
