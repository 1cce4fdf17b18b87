using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PipeLeak.Acoustics.Dsp;

/// <summary>The FFT of N real samples, as a complex one of N/2. Thread-safe; a transform allocates nothing.</summary>
/// <remarks>A spectrum has N/2 bins. The real Nyquist term is stored as the imaginary part of bin 0.</remarks>
internal sealed class RealFft
{
    public const int SmallestSize = 2 * ComplexFft.SmallestSize;

    private static readonly ConcurrentDictionary<int, RealFft> Plans = new();

    private readonly ComplexFft _half;
    private readonly ComplexLanes[] _twiddles;

    private RealFft(int size)
    {
        _half = ComplexFft.OfSize(size / 2);
        _twiddles = new ComplexLanes[size / 4 / Lanes.Count];
        for (int i = 0; i < _twiddles.Length; i++)
        {
            _twiddles[i] = ComplexFft.Twiddles(1 + i * Lanes.Count, 1, size).TimesMinusI();
        }
    }

    public int Size => 2 * _half.Size;

    public static RealFft OfSize(int size) => Plans.GetOrAdd(size, static size => new RealFft(size));

    /// <summary>
    /// X[k] = Σ w[n] x[n] exp(−2πi nk/N), with an optional window. The spectrum may overlay the samples.
    /// </summary>
    [MethodImpl(Lanes.Loop)]
    public void Forward(ReadOnlySpan<float> samples, Spectrum spectrum, ReadOnlySpan<float> window = default)
    {
        RequireSizes(samples, spectrum);
        Span<ComplexLanes> rows = _half.Rows();
        for (int i = 0; i < rows.Length; i++)
        {
            Vector256<float> first = Lanes.Load(samples, 16 * i), second = Lanes.Load(samples, 16 * i + 8);
            rows[i] = window.IsEmpty
                ? ComplexLanes.Unzip(first, second)
                : ComplexLanes.Unzip(first * Lanes.Load(window, 16 * i), second * Lanes.Load(window, 16 * i + 8));
        }

        rows = _half.TransformRows();
        for (int i = 0; i < rows.Length; i++)
        {
            spectrum.Store(i * Lanes.Count, rows[i]);
        }

        (spectrum.Re[0], spectrum.Im[0]) = (spectrum.Re[0] + spectrum.Im[0], spectrum.Re[0] - spectrum.Im[0]);
        Untangle(spectrum, direction: 1, scale: 0.5f);
    }

    /// <summary>Undoes <see cref="Forward"/>, overwriting the spectrum. The samples may overlay it.</summary>
    /// <param name="spectrum">N/2 bins.</param>
    /// <param name="samples">N samples.</param>
    /// <param name="overlap">How many leading samples are added to rather than replaced; a multiple of 16.</param>
    [MethodImpl(Lanes.Loop)]
    public void Inverse(Spectrum spectrum, Span<float> samples, int overlap = 0)
    {
        RequireSizes(samples, spectrum);
        float mean = spectrum.Re[0] / Size, nyquist = spectrum.Im[0] / Size;
        (spectrum.Re[0], spectrum.Im[0]) = (mean + nyquist, mean - nyquist);
        Untangle(spectrum, direction: -1, scale: 1f / Size);

        // Swapping real and imaginary parts before and after turns a forward transform into a backward one.
        var swapped = new Spectrum(spectrum.Im, spectrum.Re);
        Span<ComplexLanes> rows = _half.Rows();
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = swapped.Load(i * Lanes.Count);
        }

        rows = _half.TransformRows();
        for (int i = 0; i < rows.Length; i++)
        {
            (Vector256<float> first, Vector256<float> second) = ComplexLanes.Zip(rows[i].Im, rows[i].Re);
            if (16 * i < overlap)
            {
                first += Lanes.Load(samples, 16 * i);
                second += Lanes.Load(samples, 16 * i + 8);
            }

            Lanes.Store(samples, 16 * i, first);
            Lanes.Store(samples, 16 * i + 8, second);
        }
    }

    /// <summary>Converts between the spectrum of even + i·odd samples and that of the real sequence.</summary>
    [MethodImpl(Lanes.Loop)]
    private void Untangle(Spectrum spectrum, float direction, float scale)
    {
        Vector256<float> scales = Vector256.Create(scale), directions = Vector256.Create(direction);
        for (int i = 0; i < _twiddles.Length; i++)
        {
            int low = 1 + i * Lanes.Count, high = spectrum.Length - (i + 1) * Lanes.Count;
            ComplexLanes value = spectrum.Load(low), mirror = spectrum.Load(high).Reversed().Conjugate();
            var twiddle = new ComplexLanes(_twiddles[i].Re, _twiddles[i].Im * directions);
            ComplexLanes even = (value + mirror) * scales, odd = (value - mirror) * scales * twiddle;
            spectrum.Store(low, even + odd);
            spectrum.Store(high, (even - odd).Conjugate().Reversed());
        }
    }

    private void RequireSizes(ReadOnlySpan<float> samples, Spectrum spectrum)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(samples.Length, Size);
        ArgumentOutOfRangeException.ThrowIfNotEqual(spectrum.Length, Size / 2);
    }
}
