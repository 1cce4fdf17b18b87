using System.Runtime.CompilerServices;
using PipeLeak.Protocol;

namespace PipeLeak.Records;

/// <summary>Reverses a node's packing: each sample is its prediction plus its code times its run's step.</summary>
internal static class RunDecoder
{
    private const double FullScale = 32768;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Decode(ReadOnlySpan<byte> runs, SampleFormat format)
    {
        var samples = new double[format.RunCount * SampleFormat.RunLength];
        float[] predictor = format.Predictor;
        int bits = format.Bits, topCode = (1 << bits) - 1;
        int at = 0, pending = 0, pendingBits = 0;
        double step = 0;
        for (int n = 0; n < samples.Length; n++)
        {
            if (n % SampleFormat.RunLength == 0)
            {
                double octaves = (double)(runs[at++] - SampleFormat.UnitScale) / SampleFormat.ScalesPerOctave;
                step = double.Exp2(octaves) / FullScale;
            }

            if (pendingBits < bits)
            {
                pending |= runs[at++] << pendingBits;
                pendingBits += 8;
            }

            double sample = step * ((pending & topCode) - (topCode / 2.0));
            pending >>= bits;
            pendingBits -= bits;
            for (int k = 0; k < predictor.Length && k < n; k++)
            {
                sample += predictor[k] * samples[n - 1 - k];
            }

            samples[n] = sample;
        }

        return samples;
    }
}
