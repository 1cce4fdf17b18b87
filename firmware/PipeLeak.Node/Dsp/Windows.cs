namespace PipeLeak.Node.Dsp;

/// <summary>Tapers for spectral estimates.</summary>
internal static class Windows
{
    /// <summary>sin²(π(n + ½)/size), by the recurrence of the cosine.</summary>
    public static float[] Hann(int size)
    {
        var window = new float[size];
        double cos = Arithmetic.Cos(Arithmetic.Pi / size), previous = cos;
        double twiceStep = 2 * Arithmetic.Cos(2 * Arithmetic.Pi / size);
        for (int n = 0; n < size; n++)
        {
            window[n] = (float)((1 - cos) / 2);
            double next = (twiceStep * cos) - previous;
            previous = cos;
            cos = next;
        }

        return window;
    }
}
