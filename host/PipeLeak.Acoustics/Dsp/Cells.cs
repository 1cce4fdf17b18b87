using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.Intrinsics;

namespace PipeLeak.Acoustics.Dsp;

/// <summary>Groups a spectrum's bins into cells that widen with frequency, as spectral features do.</summary>
internal sealed class Cells
{
    private readonly int[] _edges;

    /// <param name="bins">The bins to cover.</param>
    /// <param name="leastBins">The narrowest cell.</param>
    /// <param name="quality">A cell's frequency over its width.</param>
    public Cells(Range bins, int leastBins, int quality)
    {
        List<int> edges = [bins.Start.Value];
        while (edges[^1] < bins.End.Value)
        {
            int next = edges[^1] + Math.Max(leastBins, edges[^1] / quality);
            edges.Add(next + leastBins > bins.End.Value ? bins.End.Value : next);
        }

        _edges = [.. edges];
    }

    public int Count => _edges.Length - 1;

    public Range this[int cell] => _edges[cell].._edges[cell + 1];

    /// <summary>The first bin of a cell; for <see cref="Count"/>, the bin after the last cell.</summary>
    public int Edge(int cell) => _edges[cell];

    /// <summary>The middle of a cell, in bins.</summary>
    public double Centre(int cell) => (_edges[cell] + _edges[cell + 1] - 1) / 2.0;

    public float[] Sums(ReadOnlySpan<float> bins)
    {
        float[] sums = new float[Count];
        for (int cell = 0; cell < sums.Length; cell++)
        {
            sums[cell] = TensorPrimitives.Sum(bins[this[cell]]);
        }

        return sums;
    }

    /// <summary>Draws straight lines between the cells' middles. Bins outside the cells are left alone.</summary>
    public void Interpolate(ReadOnlySpan<float> values, Span<float> bins)
    {
        int start = (int)Centre(0) + 1;
        bins[_edges[0]..start].Fill(values[0]);
        for (int cell = 1; cell < Count; cell++)
        {
            double before = Centre(cell - 1), after = Centre(cell);
            float slope = (float)((values[cell] - values[cell - 1]) / (after - before));
            int end = (int)after + 1;
            Ramp(bins[start..end], values[cell - 1] + slope * (float)(start - before), slope);
            start = end;
        }

        bins[start.._edges[^1]].Fill(values[^1]);
    }

    public void Interpolate(Complex[] values, Spectrum bins)
    {
        Interpolate(Array.ConvertAll(values, value => (float)value.Real), bins.Re);
        Interpolate(Array.ConvertAll(values, value => (float)value.Imaginary), bins.Im);
    }

    private static void Ramp(Span<float> line, float first, float slope)
    {
        int i = 0;
        for (; i + Lanes.Count <= line.Length; i += Lanes.Count)
        {
            Lanes.Store(line, i, Vector256.CreateSequence(first + slope * i, slope));
        }

        for (; i < line.Length; i++)
        {
            line[i] = first + slope * i;
        }
    }
}
