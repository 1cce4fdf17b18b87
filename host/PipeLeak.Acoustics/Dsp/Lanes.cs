using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PipeLeak.Acoustics.Dsp;

/// <summary>Bounds-checked access to eight reals at a time.</summary>
internal static class Lanes
{
    public const int Count = 8;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Load(ReadOnlySpan<float> values, int index) =>
        Vector256.Create(values.Slice(index, Count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Span<float> values, int index, Vector256<float> lanes) =>
        lanes.CopyTo(values.Slice(index, Count));
}
