using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PipeLeak.Acoustics.Dsp;

/// <summary>Bounds-checked access to eight reals at a time.</summary>
internal static class Lanes
{
    public const int Count = 8;

    /// <summary>
    /// For a loop over lanes: optimised from its first call, and never merged into a caller, where the compiler's
    /// budget for inlining its arithmetic would run out.
    /// </summary>
    public const MethodImplOptions Loop = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Load(ReadOnlySpan<float> values, int index) =>
        Vector256.Create(values.Slice(index, Count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Span<float> values, int index, Vector256<float> lanes) =>
        lanes.CopyTo(values.Slice(index, Count));
}
