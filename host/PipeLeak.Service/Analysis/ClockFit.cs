using PipeLeak.Acoustics.Dsp;
using PipeLeak.Protocol;

namespace PipeLeak.Service.Analysis;

/// <summary>Whole seconds of a record, from one pulse to a later one, in which no sample was lost.</summary>
/// <param name="FirstSecond">Counted from the record's start.</param>
/// <param name="LastSecond">The same, and no less.</param>
/// <param name="Origin">The position among the samples at which this stretch's line puts second 0.</param>
internal readonly record struct Stretch(int FirstSecond, int LastSecond, double Origin);

/// <summary>
/// A node's sample clock against GPS time, by least squares through its pulses. Lost samples move later pulses but
/// leave the crystal alone, so the stretches between gaps share one rate and each has its own origin.
/// </summary>
/// <param name="Rate">Samples in a GPS second.</param>
/// <param name="StandardDeviation">Of a pulse about the fit, in s. Zero if the pulses are too few to disagree.</param>
/// <param name="Stretches">In order. Outside them nothing vouches for the samples' time.</param>
internal sealed record ClockFit(double Rate, double StandardDeviation, IReadOnlyList<Stretch> Stretches)
{
    private static readonly Resampler Resampler = new();

    /// <summary>Fits pulses that are in order. It gives null unless two of them have no gap between them.</summary>
    public static ClockFit? Of(IReadOnlyList<Pulse> pulses, IReadOnlyList<Gap> gaps)
    {
        Pulse[][] runs =
        [
            .. pulses.GroupBy(pulse => gaps.Count(gap => gap.AfterSecond < pulse.Second))
                .Select(run => run.ToArray())
                .Where(run => run.Length >= 2),
        ];
        if (runs.Length == 0)
        {
            return null;
        }

        (double Second, double Position)[] centred = [.. runs.SelectMany(Centred)];
        double rate = centred.Sum(p => p.Second * p.Position) / centred.Sum(p => p.Second * p.Second);
        double squares = centred.Sum(p => Math.Pow((p.Position / rate) - p.Second, 2));
        int freedom = centred.Length - runs.Length - 1;
        return new ClockFit(
            rate,
            freedom > 0 ? Math.Sqrt(squares / freedom) : 0,
            [.. runs.Select(run => StretchOf(run, rate))]);
    }

    /// <summary>
    /// Puts sample 0 on the start second. Seconds outside the stretches are zeros, which count as a gap.
    /// </summary>
    /// <param name="samples">The record, on its node's clock.</param>
    /// <param name="rate">In Hz on GPS time, no less than the record's nominal rate.</param>
    /// <param name="seconds">How much of the record to take.</param>
    public float[] Resample(float[] samples, double rate, int seconds)
    {
        float[] timed = new float[IndexOf(seconds)];
        double step = Rate / rate;
        foreach (Stretch stretch in Stretches)
        {
            int from = IndexOf(stretch.FirstSecond), to = IndexOf(stretch.LastSecond);
            Resampler.Resample(samples, stretch.Origin + (from * step), step, timed.AsSpan(from..to));
        }

        return timed;

        int IndexOf(int second) => (int)Math.Round(Math.Min(second, seconds) * rate);
    }

    private static Stretch StretchOf(Pulse[] run, double rate) =>
        new(run[0].Second, run[^1].Second, run.Average(pulse => pulse.Position - (rate * pulse.Second)));

    private static IEnumerable<(double, double)> Centred(Pulse[] run)
    {
        double second = run.Average(pulse => pulse.Second), position = run.Average(pulse => pulse.Position);
        return run.Select(pulse => (pulse.Second - second, pulse.Position - position));
    }
}
