namespace PipeLeak.Acoustics.Conditioning;

/// <summary>Finds the dropouts of a recording: runs of one value that fill at least a block.</summary>
internal static class Gaps
{
    /// <summary>Says which blocks are dead, and draws a line across each gap so that its ends make no step.</summary>
    public static bool[] Bridge(Span<float> samples, int blockLength)
    {
        bool[] dead = new bool[samples.Length / blockLength];
        for (int block = 0; block < dead.Length; block++)
        {
            int start = block * blockLength, end = RunEnd(samples, start);
            if (end - start < blockLength)
            {
                continue;
            }

            dead.AsSpan(block..Math.Min(dead.Length, end / blockLength)).Fill(true);
            while (start > 0 && samples[start - 1] == samples[start])
            {
                start--;
            }

            DrawLine(samples, start, end);
            block = (end - 1) / blockLength;
        }

        return dead;
    }

    private static int RunEnd(ReadOnlySpan<float> samples, int start)
    {
        int end = start + 1;
        while (end < samples.Length && samples[end] == samples[start])
        {
            end++;
        }

        return end;
    }

    private static void DrawLine(Span<float> samples, int start, int end)
    {
        float after = samples[end < samples.Length ? end : Math.Max(start - 1, 0)];
        float before = start > 0 ? samples[start - 1] : after;
        for (int i = start; i < end; i++)
        {
            samples[i] = before + (after - before) * (i - start + 1) / (end - start + 1);
        }
    }
}
