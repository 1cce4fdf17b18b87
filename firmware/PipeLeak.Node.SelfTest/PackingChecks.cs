using PipeLeak.Node.Dsp;
using PipeLeak.Protocol;

namespace PipeLeak.Node.SelfTest;

/// <summary>Samples into bits, and bits into messages.</summary>
internal static class PackingChecks
{
    private const int RunCount = 128, Bits = 4;

    /// <summary>The noise of the best uniform 4-bit quantiser, in percent of Gaussian input (Max, 1960).</summary>
    private const double LeastNoise = 1.154;

    public static void Runs(Report report)
    {
        float[] samples = Signals.Noise(521288629, RunCount * SampleFormat.RunLength);
        var packed = new byte[RunCount * SampleFormat.RunSize(Bits)];
        float[] predictor = new RunPacker().Pack(new PagedSamples(samples), RunCount, Bits, packed);

        float[] errors = Unpack(packed, predictor);
        for (int n = 0; n < errors.Length; n++)
        {
            errors[n] -= samples[n];
        }

        double noise = 100 * Signals.MeanSquare(errors, 0) / Signals.MeanSquare(samples, 0);
        report.Expect("noise of packing to 4 bits, in percent", noise, LeastNoise, 0.2);
        report.Checksum("packed runs", packed);
    }

    public static void Messages(Report report)
    {
        byte[] digits = { 0x31, 0x32, 0x33, 0x34, 0x35, 0x36, 0x37, 0x38, 0x39 };
        report.Expect("CRC-32 of 123456789", Envelope.Checksum(digits, digits.Length), 0xCBF43926);

        const long Start = 3_000_000_000;
        byte[] message = new SurveyCommand(Start, 30, Band.Wide).Encode();
        SurveyCommand? decoded = SurveyCommand.Decode(message, out _);
        report.Expect("a start beyond 31 bits, decoded", decoded == null ? 0 : decoded.StartSecond, Start);

        message[Envelope.HeadSize] ^= 1;
        report.Expect("damaged messages accepted", SurveyCommand.Decode(message, out _) == null ? 0 : 1, 0);
    }

    /// <summary>As the wire protocol tells a host to.</summary>
    private static float[] Unpack(byte[] packed, float[] predictor)
    {
        var samples = new float[RunCount * SampleFormat.RunLength];
        double step = 0;
        for (int n = 0; n < samples.Length; n++)
        {
            int at = n / SampleFormat.RunLength * SampleFormat.RunSize(Bits), index = n % SampleFormat.RunLength;
            step = index == 0 ? StepOf(packed[at]) : step;
            double sample = step * (((packed[at + 1 + (index / 2)] >> (Bits * (index % 2))) & 15) - 7.5);
            for (int lag = 1; lag <= predictor.Length && lag <= n; lag++)
            {
                sample += (double)predictor[lag - 1] * samples[n - lag];
            }

            samples[n] = (float)sample;
        }

        return samples;
    }

    private static double StepOf(int scale)
    {
        double step = 1.0 / (1 << (SampleFormat.UnitScale / SampleFormat.ScalesPerOctave));
        for (int eighth = 0; eighth < scale; eighth++)
        {
            step *= 1.0905077326652577;
        }

        return step;
    }
}
