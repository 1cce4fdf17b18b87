using System.Numerics;
using PipeLeak.Acoustics.Conditioning;

namespace PipeLeak.Acoustics.Sources;

/// <summary>
/// Averages cells over about a third of a source's bandwidth: enough detail for the shape of its spectrum, and too
/// little to swallow a second source at a nearby delay.
/// </summary>
internal sealed class CellSmoother
{
    private readonly (int First, int Count)[] _rows;
    private readonly List<double> _weights;

    public CellSmoother(FramePlan plan, double[] looks, double bandwidth)
    {
        double[] frequencies = [.. Enumerable.Range(0, looks.Length).Select(plan.Frequency)];
        _rows = new (int, int)[looks.Length];
        _weights = new List<double>(16 * looks.Length);
        Variances = new double[looks.Length];
        for (int cell = 0; cell < looks.Length; cell++)
        {
            AddRow(cell, frequencies, looks, Math.Min(bandwidth / 3, 0.4 * frequencies[cell]));
        }
    }

    /// <summary>The variance that chance leaves in each smoothed cell.</summary>
    public double[] Variances { get; }

    public Complex[] Smooth(Complex[] values)
    {
        var smooth = new Complex[values.Length];
        for (int cell = 0, next = 0; cell < values.Length; cell++)
        {
            double re = 0, im = 0;
            foreach (Complex value in values.AsSpan(_rows[cell].First, _rows[cell].Count))
            {
                double weight = _weights[next++];
                re += weight * value.Real;
                im += weight * value.Imaginary;
            }

            smooth[cell] = new Complex(re, im);
        }

        return smooth;
    }

    private void AddRow(int cell, double[] frequencies, double[] looks, double reach)
    {
        int first = cell, start = _weights.Count;
        while (first > 0 && frequencies[cell] - frequencies[first - 1] < reach)
        {
            first--;
        }

        double sum = 0, squares = 0;
        for (int other = first; other < looks.Length && frequencies[other] - frequencies[cell] < reach; other++)
        {
            double offset = (frequencies[other] - frequencies[cell]) / reach;
            double biweight = (1 - offset * offset) * (1 - offset * offset);
            _weights.Add(biweight * looks[other]);
            sum += biweight * looks[other];
            squares += biweight * biweight * looks[other];
        }

        for (int i = start; sum > 0 && i < _weights.Count; i++)
        {
            _weights[i] /= sum;
        }

        _rows[cell] = (first, _weights.Count - start);
        Variances[cell] = sum > 0 ? squares / (sum * sum) : double.PositiveInfinity;
    }
}
