using System.Numerics.Tensors;
using PipeLeak.Acoustics.Conditioning;

namespace PipeLeak.Acoustics.Delays;

/// <summary>
/// The phase that the sensors' mountings add. A resonance or a near echo is of minimum phase, so its phase follows
/// from its magnitude (Bode's relation), and the ratio of the two power spectra shows that magnitude.
/// </summary>
internal static class MinimumPhase
{
    // The grid's step in the natural logarithm of frequency, and the kernel's reach in steps.
    private const double Step = 1.0 / 32;
    private const int Reach = 128;

    // φ(f) = (1/π) ∫ ln|H(f eᵘ)| / sinh u du. Taking odd steps only, at twice the weight, steps over the pole.
    private static readonly float[] Kernel =
    [
        .. Enumerable.Range(-Reach, 2 * Reach + 1)
            .Select(i => i % 2 == 0 ? 0 : (float)(2 * Step / (Math.PI * Math.Sinh(i * Step)))),
    ];

    /// <summary>A's phase minus B's in each cell, in rad.</summary>
    public static double[] Difference(Coherency coherency)
    {
        FramePlan plan = coherency.Plan;
        int cells = plan.Cells.Count;
        double[] positions = new double[cells], ratios = new double[cells];
        for (int cell = 0; cell < cells; cell++)
        {
            positions[cell] = Math.Log(plan.Frequencies[cell] / plan.Frequencies[0]) / Step;
            ratios[cell] = Math.Log((coherency.A.Smooth[cell] + 1e-30) / (coherency.B.Smooth[cell] + 1e-30)) / 2;
        }

        float[] grid = new float[(int)positions[^1] + 2 * Reach + 2];
        for (int i = 0, cell = 1; i < grid.Length; i++)
        {
            while (cell < cells - 1 && positions[cell] < i - Reach)
            {
                cell++;
            }

            double share = (i - Reach - positions[cell - 1]) / (positions[cell] - positions[cell - 1]);
            grid[i] = (float)double.Lerp(ratios[cell - 1], ratios[cell], Math.Clamp(share, 0, 1));
        }

        double PhaseAt(int i) => TensorPrimitives.Dot<float>(grid.AsSpan(i, Kernel.Length), Kernel);
        return Array.ConvertAll(positions, at => double.Lerp(PhaseAt((int)at), PhaseAt((int)at + 1), at - (int)at));
    }
}
