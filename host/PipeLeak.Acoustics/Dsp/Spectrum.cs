using System.Numerics;
using System.Runtime.CompilerServices;

namespace PipeLeak.Acoustics.Dsp;

/// <summary>A view of complex values, real and imaginary parts apart, as vector code wants them.</summary>
internal readonly ref struct Spectrum
{
    public readonly Span<float> Re;
    public readonly Span<float> Im;

    /// <param name="halves">The real parts, then the imaginary parts.</param>
    public Spectrum(Span<float> halves)
        : this(halves[..(halves.Length / 2)], halves[(halves.Length / 2)..])
    {
    }

    public Spectrum(Span<float> re, Span<float> im)
    {
        Re = re;
        Im = im[..re.Length];
    }

    public int Length => Re.Length;

    public Complex this[int index]
    {
        get => new(Re[index], Im[index]);
        set => (Re[index], Im[index]) = ((float)value.Real, (float)value.Imaginary);
    }

    public Spectrum Slice(int start, int length) => new(Re.Slice(start, length), Im.Slice(start, length));

    public void Clear()
    {
        Re.Clear();
        Im.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes Load(int index) => new(Lanes.Load(Re, index), Lanes.Load(Im, index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(int index, ComplexLanes values)
    {
        Lanes.Store(Re, index, values.Re);
        Lanes.Store(Im, index, values.Im);
    }
}
