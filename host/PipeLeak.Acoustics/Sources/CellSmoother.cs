using System.Numerics;
using PipeLeak.Acoustics.Conditioning;

namespace PipeLeak.Acoustics.Sources;

/// <summary>
/// Averages cells over about a third of a source's bandwidth: enough detail for the shape of its spectrum, and too
/// little to swallow a second source at a nearby delay.
/// </summary>
internal sealed class CellSmoother(FramePlan plan, double[] looks, double bandwidth)
{
    // Low down, a spectrum changes within a fraction of an octave however wide the source is.
    private const double WidestReach = 0.4;

    /// <summary>The smoothed values in the cells asked for, and the variance that chance leaves in each.</summary>
    public (Complex[] Values, double[] Variances) Smooth(Complex[] values, bool[]? only = null)
    {
        ReadOnlySpan<double> frequencies = plan.Frequencies;
        var smooth = new Complex[values.Length];
        double[] variances = new double[values.Length];
        for (int cell = 0, first = 0; cell < values.Length; cell++)
        {
            if (only?[cell] == false)
            {
                continue;
            }

            double centre = frequencies[cell], reach = Math.Min(bandwidth / 3, WidestReach * centre);
            double perHertz = 1 / reach;
            while (first < cell && centre - frequencies[first] >= reach)
            {
                first++;
            }

            double sum = 0, squares = 0, re = 0, im = 0;
            for (int other = first; other < values.Length && frequencies[other] - centre < reach; other++)
            {
                double offset = (frequencies[other] - centre) * perHertz;
                double biweight = (1 - offset * offset) * (1 - offset * offset), weight = biweight * looks[other];
                sum += weight;
                squares += biweight * weight;
                re += weight * values[other].Real;
                im += weight * values[other].Imaginary;
            }

            (smooth[cell], variances[cell]) =
                sum > 0 ? (new Complex(re / sum, im / sum), squares / (sum * sum)) : (0, double.PositiveInfinity);
        }

        return (smooth, variances);
    }
}
