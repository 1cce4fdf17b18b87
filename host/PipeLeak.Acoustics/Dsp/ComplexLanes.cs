using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace PipeLeak.Acoustics.Dsp;

/// <summary>Eight complex numbers side by side: one cache line, and one operand of the FFT.</summary>
internal readonly struct ComplexLanes(Vector256<float> re, Vector256<float> im)
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public readonly Vector256<float> Re = re;
    public readonly Vector256<float> Im = im;

    [MethodImpl(Inline)]
    public static ComplexLanes operator +(ComplexLanes a, ComplexLanes b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(Inline)]
    public static ComplexLanes operator -(ComplexLanes a, ComplexLanes b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(Inline)]
    public static ComplexLanes operator *(ComplexLanes a, ComplexLanes b) => new(
        Vector256.MultiplyAddEstimate(a.Re, b.Re, -(a.Im * b.Im)),
        Vector256.MultiplyAddEstimate(a.Re, b.Im, a.Im * b.Re));

    [MethodImpl(Inline)]
    public static ComplexLanes operator *(ComplexLanes a, Vector256<float> scale) => new(a.Re * scale, a.Im * scale);

    [MethodImpl(Inline)]
    public ComplexLanes Conjugate() => new(Re, -Im);

    [MethodImpl(Inline)]
    public ComplexLanes TimesMinusI() => new(Im, -Re);

    [MethodImpl(Inline)]
    public Vector256<float> Power() => Vector256.MultiplyAddEstimate(Re, Re, Im * Im);

    [MethodImpl(Inline)]
    public ComplexLanes Reversed()
    {
        Vector256<int> backwards = Vector256.Create(7, 6, 5, 4, 3, 2, 1, 0);
        return new(Vector256.Shuffle(Re, backwards), Vector256.Shuffle(Im, backwards));
    }

    /// <summary>Alternates the lanes of a and b: a0 b0 a1 b1 ... a7 b7.</summary>
    [MethodImpl(Inline)]
    public static (Vector256<float> First, Vector256<float> Second) Zip(Vector256<float> a, Vector256<float> b)
    {
        if (Avx.IsSupported)
        {
            Vector256<float> low = Avx.UnpackLow(a, b), high = Avx.UnpackHigh(a, b);
            return (Avx.Permute2x128(low, high, 0x20), Avx.Permute2x128(low, high, 0x31));
        }

        return PortableZip(a, b);
    }

    /// <summary>Undoes <see cref="Zip"/>.</summary>
    [MethodImpl(Inline)]
    public static ComplexLanes Unzip(Vector256<float> first, Vector256<float> second) => new(
        Vector256.Narrow(first.AsUInt64(), second.AsUInt64()).AsSingle(),
        Vector256.Narrow(first.AsUInt64() >> 32, second.AsUInt64() >> 32).AsSingle());

    private static (Vector256<float>, Vector256<float>) PortableZip(Vector256<float> a, Vector256<float> b)
    {
        (Vector256<ulong> a0, Vector256<ulong> a1) = Vector256.Widen(a.AsUInt32());
        (Vector256<ulong> b0, Vector256<ulong> b1) = Vector256.Widen(b.AsUInt32());
        return ((a0 | (b0 << 32)).AsSingle(), (a1 | (b1 << 32)).AsSingle());
    }
}
