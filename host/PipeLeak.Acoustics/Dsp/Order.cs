namespace PipeLeak.Acoustics.Dsp;

/// <summary>Order statistics, for levels that outliers must not move.</summary>
internal static class Order
{
    private const int MostPicks = 255;

    /// <summary>A quantile of evenly spaced picks from the values.</summary>
    public static float Quantile(ReadOnlySpan<float> values, double share)
    {
        Span<float> picked = stackalloc float[Math.Min(MostPicks, values.Length)];
        for (int i = 0; i < picked.Length; i++)
        {
            picked[i] = values[(int)((2L * i + 1) * values.Length / (2 * picked.Length))];
        }

        picked.Sort();
        return picked[(int)(share * picked.Length)];
    }

    public static float Median(float a, float b, float c) => Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), c));
}
