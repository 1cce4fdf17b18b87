using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PipeLeak.Acoustics.Dsp;

namespace PipeLeak.Acoustics.Conditioning;

/// <summary>
/// The extremes and mean of some samples, from one pass. The mean is not finite if any sample is not.
/// </summary>
internal readonly record struct SampleRange(float Least, float Most, float Mean)
{
    [MethodImpl(Lanes.Loop)]
    public static SampleRange Of(ReadOnlySpan<float> samples)
    {
        // Summing differences from the first sample keeps a large offset from swamping single precision.
        Vector256<float> first = Vector256.Create(samples[0]), least = first, most = first, sum = default;
        for (int i = 0; i < samples.Length; i += Lanes.Count)
        {
            Vector256<float> lanes = Lanes.Load(samples, Math.Min(i, samples.Length - Lanes.Count));
            least = Vector256.MinNative(least, lanes);
            most = Vector256.MaxNative(most, lanes);
            sum += lanes - first;
        }

        var range = new SampleRange(least[0], most[0], samples[0] + Vector256.Sum(sum) / samples.Length);
        for (int lane = 1; lane < Lanes.Count; lane++)
        {
            range = range with { Least = Math.Min(range.Least, least[lane]), Most = Math.Max(range.Most, most[lane]) };
        }

        return range;
    }
}
