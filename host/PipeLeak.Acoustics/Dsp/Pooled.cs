using System.Buffers;
using System.Runtime.InteropServices;

namespace PipeLeak.Acoustics.Dsp;

/// <summary>Floats borrowed from the shared pool, so that a warm analysis touches no fresh memory.</summary>
internal readonly struct Pooled : IDisposable
{
    private const int FloatsPerCacheLine = 16;

    private readonly float[] _array;
    private readonly int _start;
    private readonly int _length;

    private Pooled(int length)
    {
        // Vectors that straddle cache lines are slow. Should the collector move the array, only speed is lost.
        _array = ArrayPool<float>.Shared.Rent(length + FloatsPerCacheLine);
        _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_array, 0) / sizeof(float) & (FloatsPerCacheLine - 1));
        _length = length;
    }

    public Span<float> Span => _array.AsSpan(_start, _length);

    /// <summary>The same floats as half as many complex values.</summary>
    public Spectrum Spectrum => new(Span);

    public static Pooled Uninitialised(int length) => new(length);

    public static Pooled Zeros(int length)
    {
        var pooled = new Pooled(length);
        pooled.Span.Clear();
        return pooled;
    }

    public void Dispose() => ArrayPool<float>.Shared.Return(_array);
}
