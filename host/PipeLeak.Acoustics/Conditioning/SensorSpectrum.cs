using System.Numerics.Tensors;
using PipeLeak.Acoustics.Dsp;

namespace PipeLeak.Acoustics.Conditioning;

/// <summary>One sensor's power spectrum, as recorded but without tones and transients.</summary>
internal sealed class SensorSpectrum
{
    private readonly Pooled _power;
    private bool _isLogarithm;

    /// <param name="sums">Overwritten: its exposure becomes <see cref="Expected"/>.</param>
    /// <param name="coverage">The share of the record for which each bin was listened to.</param>
    /// <param name="plan">The record's frames.</param>
    /// <param name="arena">Owns the buffers.</param>
    public SensorSpectrum(SensorSums sums, ReadOnlySpan<float> coverage, FramePlan plan, Arena arena)
    {
        _power = arena.Zeros(plan.Bins);
        SpectrumMath.DivideOrZero(sums.Power.Span, sums.Exposure.Span, _power.Span);

        using var scratch = Pooled.Uninitialised(plan.Bins);
        TensorPrimitives.Multiply(_power.Span, coverage, scratch.Span);
        Smooth = FillGaps(plan.Cells.Sums(scratch.Span), plan.Cells.Sums(coverage));

        // Interpolating amplitudes follows a steep edge more closely than interpolating powers.
        scratch.Span.Clear();
        plan.Cells.Interpolate(Array.ConvertAll(Smooth, MathF.Sqrt), scratch.Span);
        Expected = sums.Exposure;
        TensorPrimitives.Multiply(scratch.Span, scratch.Span, scratch.Span);
        TensorPrimitives.Multiply(Expected.Span, scratch.Span, Expected.Span);
        Ripple = sums.Power;
        SpectrumMath.DivideOrZero(Ripple.Span, Expected.Span, Ripple.Span);
        DensityScale = 2 / (plan.SampleRate * plan.SampleRate * sums.Scale * sums.Scale);
    }

    /// <summary>
    /// The natural logarithm of the power in each bin. It is finite, but meaningless, in closed bins.
    /// </summary>
    public ReadOnlySpan<float> LogPower
    {
        get
        {
            if (!_isLogarithm)
            {
                TensorPrimitives.Add(_power.Span, 1e-30f, _power.Span);
                TensorPrimitives.Log(_power.Span, _power.Span);
                _isLogarithm = true;
            }

            return _power.Span;
        }
    }

    /// <summary>The mean power in each cell.</summary>
    public float[] Smooth { get; }

    /// <summary>The whitened sum that each bin would hold if its power were the smooth one.</summary>
    public Pooled Expected { get; }

    /// <summary>Each bin's power over the smooth power.</summary>
    public Pooled Ripple { get; }

    /// <summary>Turns a power into a one-sided density, in squared input units per Hz.</summary>
    public double DensityScale { get; }

    /// <summary>A cell with too few open bins for a mean of its own borrows from ever farther neighbours.</summary>
    private static float[] FillGaps(float[] sums, float[] bins)
    {
        const float EnoughBins = 3;
        float[] means = new float[sums.Length];
        for (int cell = 0; cell < means.Length; cell++)
        {
            float sum = sums[cell], count = bins[cell];
            for (int reach = 1; count < EnoughBins && reach < means.Length; reach++)
            {
                sum += sums.ElementAtOrDefault(cell - reach) + sums.ElementAtOrDefault(cell + reach);
                count += bins.ElementAtOrDefault(cell - reach) + bins.ElementAtOrDefault(cell + reach);
            }

            means[cell] = count > 0 ? sum / count : 0;
        }

        return means;
    }
}
