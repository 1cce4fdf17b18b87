using System.Buffers;

namespace PipeLeak.Acoustics.Dsp;

/// <summary>Floats borrowed from the shared pool, so that a warm analysis touches no fresh memory.</summary>
internal readonly struct Pooled : IDisposable
{
    private readonly float[] _array;
    private readonly int _length;

    private Pooled(int length) => (_array, _length) = (ArrayPool<float>.Shared.Rent(length), length);

    public Span<float> Span => _array.AsSpan(0, _length);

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
