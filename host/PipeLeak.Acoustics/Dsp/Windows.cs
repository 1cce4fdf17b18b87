using System.Collections.Concurrent;

namespace PipeLeak.Acoustics.Dsp;

/// <summary>Tapers for frames that overlap by half.</summary>
internal static class Windows
{
    private static readonly ConcurrentDictionary<int, float[]> Sines = new();
    private static readonly ConcurrentDictionary<int, float[]> Hanns = new();

    /// <summary>Its squares add up to one, so every sample counts equally in a power spectrum.</summary>
    public static ReadOnlySpan<float> Sine(int size) => Sines.GetOrAdd(
        size, static size => [.. Enumerable.Range(0, size).Select(i => (float)double.SinPi((i + 0.5) / size))]);

    /// <summary>It adds up to one, so frames add back to the signal.</summary>
    public static ReadOnlySpan<float> Hann(int size) => Hanns.GetOrAdd(
        size, static size => Array.ConvertAll(Sine(size).ToArray(), sine => sine * sine));
}
