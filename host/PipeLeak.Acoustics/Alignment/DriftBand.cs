using System.Numerics;
using PipeLeak.Acoustics.Dsp;

namespace PipeLeak.Acoustics.Alignment;

/// <summary>The correlation's peak under one drift. Its level is power over chance, and so a log-likelihood.</summary>
internal readonly record struct DriftTrial(double Drift, double Level, int Lag);

/// <summary>One band's correlation, as a function of the drift that is assumed.</summary>
/// <param name="frames">The record.</param>
/// <param name="bins">The band: whole cells.</param>
/// <param name="reach">The longest delay of either sign to look at, in s.</param>
internal sealed class DriftBand(CrossFrames frames, Range bins, double reach)
{
    private const int Oversampling = 4;

    private readonly int _size = Math.Max(
        ComplexFft.SmallestSize,
        (int)BitOperations.RoundUpToPowerOf2((uint)(Oversampling * (bins.End.Value - bins.Start.Value))));

    public Range Bins => bins;

    /// <summary>The spacing of trials: it slips the band's highest frequency by 0.4 of a cycle in all.</summary>
    public double Step => 0.4 / (bins.End.Value * frames.BinWidth * frames.Seconds);

    /// <summary>How many lags on each side of zero are looked at.</summary>
    public int Lags => Math.Min((int)(reach * frames.BinWidth * _size) + 1, _size / 2 - 1);

    public DriftTrial Try(double drift)
    {
        using Pooled lags = Correlate(0..frames.Count, drift);
        Span<float> power = lags.Spectrum.Re;
        lags.Spectrum.Power(power);
        int best = 0;
        for (int lag = -Lags; lag <= Lags; lag++)
        {
            best = power[lag & (_size - 1)] > power[best] ? lag & (_size - 1) : best;
        }

        double chance = frames.Chance(bins);
        return new DriftTrial(drift, chance > 0 ? power[best] / chance : 0, best);
    }

    /// <summary>The best of the trials from −range to +range.</summary>
    public DriftTrial Search(double range)
    {
        int steps = (int)Math.Ceiling(range / Step);
        return Enumerable.Range(-steps, 2 * steps + 1).Select(i => Try(i * Step)).MaxBy(trial => trial.Level);
    }

    /// <summary>Climbs to the top of the likelihood, whose curvature gives the standard deviation.</summary>
    public (DriftTrial Top, double Deviation) Refine(DriftTrial top)
    {
        double deviation = Step;
        foreach (double step in (ReadOnlySpan<double>)[Step, Step / 3])
        {
            double below = Try(top.Drift - step).Level, above = Try(top.Drift + step).Level;
            double bend = 2 * top.Level - below - above;
            if (bend > 0)
            {
                top = Try(top.Drift + step * Math.Clamp((above - below) / (2 * bend), -1, 1));
                deviation = step / Math.Sqrt(bend);
            }
        }

        return (top, deviation);
    }

    /// <summary>Whether the peak comes from much of the record. Some drift lines up any two knocks.</summary>
    public bool IsSustained(DriftTrial trial)
    {
        const int Parts = 8;
        const double MostInTwoParts = 0.7;
        var parts = new Complex[Parts];
        for (int part = 0; part < Parts; part++)
        {
            Range within = (part * frames.Count / Parts)..((part + 1) * frames.Count / Parts);
            using Pooled lags = Correlate(within, trial.Drift);
            parts[part] = lags.Spectrum[trial.Lag];
        }

        Complex whole = parts.Aggregate(Complex.Add);
        return parts.Select(part => (part / whole).Real).OrderDescending().Take(2).Sum() < MostInTwoParts;
    }

    private Pooled Correlate(Range within, double drift)
    {
        var lags = Pooled.Zeros(2 * _size);
        frames.Sum(bins, within, drift, lags.Spectrum);
        ComplexFft.OfSize(_size).Backward(lags.Spectrum);
        return lags;
    }
}
