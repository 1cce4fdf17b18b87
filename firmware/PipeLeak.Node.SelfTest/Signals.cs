using PipeLeak.Node.Board;

namespace PipeLeak.Node.SelfTest;

/// <summary>Makes what a converter would deliver.</summary>
internal static class Signals
{
    public const int SensorChannel = 0, PulseChannel = 1;

    public static void Put(byte[] frames, int frame, int channel, double counts)
    {
        int sample = (int)(counts < 0 ? counts - 0.5 : counts + 0.5), at = (frame * Frames.Size) + (2 * channel);
        frames[at] = (byte)sample;
        frames[at + 1] = (byte)(sample >> 8);
    }

    /// <summary>A sine wave on the sensor's channel, by sin(x + a) = 2 cos a sin x − sin(x − a).</summary>
    public static byte[] Tone(double frequency, double amplitude, int frameCount)
    {
        var frames = new byte[frameCount * Frames.Size];
        double angle = 2 * Arithmetic.Pi * frequency / Frames.Rate, twiceCos = 2 * Arithmetic.Cos(angle);
        double value = 0, previous = -amplitude * Arithmetic.Sin(angle);
        for (int frame = 0; frame < frameCount; frame++)
        {
            Put(frames, frame, SensorChannel, value);
            double next = (twiceCos * value) - previous;
            previous = value;
            value = next;
        }

        return frames;
    }

    /// <summary>White and near Gaussian, with an RMS of 1,182: the sum of a xorshift generator's four bytes.</summary>
    public static float[] Noise(uint seed, int count)
    {
        var samples = new float[count];
        for (int n = 0; n < count; n++)
        {
            seed ^= seed << 13;
            seed ^= seed >> 17;
            seed ^= seed << 5;
            samples[n] = 8 * ((int)((seed & 255) + ((seed >> 8) & 255) + ((seed >> 16) & 255) + (seed >> 24)) - 510);
        }

        return samples;
    }

    public static double MeanSquare(float[] samples, int from)
    {
        double sum = 0;
        for (int n = from; n < samples.Length; n++)
        {
            sum += (double)samples[n] * samples[n];
        }

        return sum / (samples.Length - from);
    }
}
