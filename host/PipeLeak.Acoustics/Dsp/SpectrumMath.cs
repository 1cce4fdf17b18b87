using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PipeLeak.Acoustics.Dsp;

/// <summary>Bin-by-bin arithmetic on spectra whose length is a multiple of eight. Results may overlay inputs.</summary>
internal static class SpectrumMath
{
    public static void CopyTo(this Spectrum values, Spectrum result)
    {
        values.Re.CopyTo(result.Re);
        values.Im.CopyTo(result.Im);
    }

    public static void Add(this Spectrum sum, Spectrum values)
    {
        TensorPrimitives.Add(sum.Re, values.Re, sum.Re);
        TensorPrimitives.Add(sum.Im, values.Im, sum.Im);
    }

    public static void Subtract(this Spectrum sum, Spectrum values)
    {
        TensorPrimitives.Subtract(sum.Re, values.Re, sum.Re);
        TensorPrimitives.Subtract(sum.Im, values.Im, sum.Im);
    }

    public static void Scale(this Spectrum values, ReadOnlySpan<float> factors, Spectrum result)
    {
        TensorPrimitives.Multiply(values.Re, factors, result.Re);
        TensorPrimitives.Multiply(values.Im, factors, result.Im);
    }

    [MethodImpl(Lanes.Loop)]
    public static void Multiply(this Spectrum a, Spectrum b, Spectrum result)
    {
        for (int k = 0; k < a.Length; k += Lanes.Count)
        {
            result.Store(k, a.Load(k) * b.Load(k));
        }
    }

    [MethodImpl(Lanes.Loop)]
    public static void MultiplyConjugate(this Spectrum a, Spectrum b, Spectrum result)
    {
        for (int k = 0; k < a.Length; k += Lanes.Count)
        {
            result.Store(k, a.Load(k) * b.Load(k).Conjugate());
        }
    }

    [MethodImpl(Lanes.Loop)]
    public static void Power(this Spectrum values, Span<float> result)
    {
        for (int k = 0; k < values.Length; k += Lanes.Count)
        {
            Lanes.Store(result, k, values.Load(k).Power());
        }
    }

    [MethodImpl(Lanes.Loop)]
    public static void DivideOrZero(ReadOnlySpan<float> dividend, ReadOnlySpan<float> divisor, Span<float> result)
    {
        for (int k = 0; k < result.Length; k += Lanes.Count)
        {
            Vector256<float> by = Lanes.Load(divisor, k);
            Lanes.Store(result, k, (Lanes.Load(dividend, k) / by) & Vector256.GreaterThan(by, Vector256<float>.Zero));
        }
    }

    /// <summary>Re Σ a conj(b).</summary>
    public static double Dot(this Spectrum a, Spectrum b) =>
        TensorPrimitives.Dot<float>(a.Re, b.Re) + TensorPrimitives.Dot<float>(a.Im, b.Im);

    /// <summary>Fills bins with exp(2πi × (turns + step × k)), and may write up to seven bins further.</summary>
    [MethodImpl(Lanes.Loop)]
    public static void FillRotation(this Spectrum result, Range bins, double turns, double step)
    {
        const float Tau = 2 * MathF.PI;
        (Vector256<float> sin, Vector256<float> cos) = Vector256.SinCos(
            Vector256.CreateSequence((float)(turns - Math.Round(turns)), (float)(step - Math.Round(step))) * Tau);
        (double leapSin, double leapCos) = double.SinCosPi(2 * Lanes.Count * step);
        ComplexLanes phasor = new(cos, sin);
        ComplexLanes leap = new(Vector256.Create((float)leapCos), Vector256.Create((float)leapSin));
        for (int k = bins.Start.Value; k < bins.End.Value; k += Lanes.Count)
        {
            result.Store(k, phasor);
            phasor *= leap;
        }
    }
}
