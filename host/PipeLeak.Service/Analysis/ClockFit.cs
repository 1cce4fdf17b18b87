using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using PipeLeak.Acoustics.Dsp;
using PipeLeak.Protocol;

namespace PipeLeak.Service.Analysis;

/// <summary>Whole seconds of a record, from one pulse to a later one, in which no sample was lost.</summary>
/// <param name="FirstSecond">Counted from the record's start.</param>
/// <param name="LastSecond">The same, and no less.</param>
/// <param name="Origin">The position among the samples at which this stretch's curve puts second 0.</param>
internal readonly record struct Stretch(int FirstSecond, int LastSecond, double Origin);

/// <summary>
/// A node's sample clock against GPS time, by least squares through its pulses. A crystal drifts as it warms, so the
/// clock is a polynomial, of the lowest degree that the pulses call for. Lost samples move later pulses but leave the
/// crystal alone, so the stretches between gaps share one curve and each has its own origin.
/// </summary>
internal sealed class ClockFit
{
    private const int HighestDegree = 5;

    /// <summary>Each degree above a line needs this many spare pulses, or the curve would hide a stray one.</summary>
    private const int PulsesPerDegree = 4;

    private static readonly Resampler Resampler = new();

    /// <summary>Samples since second 0, in powers of the share of <see cref="_length"/> that has passed.</summary>
    private readonly double[] _curve;
    private readonly double _length;

    /// <summary>Schwarz's criterion: the lower, the better the degree is justified.</summary>
    private readonly double _cost;

    private ClockFit(Pulse[][] runs, int degree)
    {
        (int Run, Pulse Pulse)[] points = [.. runs.SelectMany((run, index) => run.Select(pulse => (index, pulse)))];
        _length = points[^1].Pulse.Second;
        Matrix<double> terms = Matrix<double>.Build.Dense(points.Length, degree + runs.Length, (row, term) =>
            term < degree ? Math.Pow(points[row].Pulse.Second / _length, term + 1)
            : term - degree == points[row].Run ? 1 : 0);
        Vector<double> positions = Vector<double>.Build.Dense([.. points.Select(point => point.Pulse.Position)]);
        Vector<double> solution = terms.QR().Solve(positions);

        _curve = [0, .. solution.Take(degree)];
        Stretches = [.. runs.Select((run, i) => new Stretch(run[0].Second, run[^1].Second, solution[degree + i]))];
        int first = points[0].Pulse.Second;
        Rate = (SamplesAt(_length) - SamplesAt(first)) / (_length - first);

        double misfit = ((terms * solution) - positions).L2Norm() / Rate;
        int freedom = terms.RowCount - terms.ColumnCount;
        StandardDeviation = freedom > 0 ? misfit / Math.Sqrt(freedom) : 0;
        _cost = (2 * points.Length * Math.Log(misfit)) + (degree * Math.Log(points.Length));
    }

    /// <summary>Samples in a GPS second, on average.</summary>
    public double Rate { get; }

    /// <summary>Of a pulse about the fit, in s. Zero if the pulses are too few to disagree.</summary>
    public double StandardDeviation { get; }

    /// <summary>In order. Outside them nothing vouches for the samples' time.</summary>
    public IReadOnlyList<Stretch> Stretches { get; }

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

        int spare = runs.Sum(run => run.Length - 1) - 1;
        return Enumerable.Range(1, Math.Min(HighestDegree, 1 + (spare / PulsesPerDegree)))
            .Select(degree => new ClockFit(runs, degree))
            .MinBy(fit => fit._cost);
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
        foreach (Stretch stretch in Stretches)
        {
            // Within one second the curve is straight to 13 ns, at a drift of 0.1 ppm a second.
            for (int second = stretch.FirstSecond; second < Math.Min(stretch.LastSecond, seconds); second++)
            {
                int from = IndexOf(second), to = IndexOf(second + 1);
                double start = SamplesAt(from / rate), step = (SamplesAt(to / rate) - start) / (to - from);
                Resampler.Resample(samples, stretch.Origin + start, step, timed.AsSpan(from..to));
            }
        }

        return timed;

        int IndexOf(int second) => (int)Math.Round(second * rate);
    }

    private double SamplesAt(double second) => Polynomial.Evaluate(second / _length, _curve);
}
