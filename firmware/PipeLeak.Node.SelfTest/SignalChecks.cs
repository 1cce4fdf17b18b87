using PipeLeak.Node.Board;
using PipeLeak.Node.Dsp;
using PipeLeak.Protocol;

namespace PipeLeak.Node.SelfTest;

/// <summary>The spectrum, the band filter, and the delay and coherence between two probes.</summary>
internal static class SignalChecks
{
    private const double Amplitude = 8192, TonePower = Amplitude * Amplitude / 2;

    public static void Spectrum(Report report)
    {
        const int Frequency = 1000;
        var frames = new PagedFrames(Signals.Tone(Frequency, Amplitude, Frames.Rate));
        byte[] levels = new PowerSpectrum().Measure(frames, 0, Frames.Rate);
        int peak = 0;
        for (int bin = 1; bin < levels.Length; bin++)
        {
            peak = levels[bin] > levels[peak] ? bin : peak;
        }

        // Code 0 is −140 dB of full scale per hertz, each code is 0.5 dB, and a Hann window is 1.5 bins wide.
        double power = 1e-14 * 32768 * 32768 * 1.5 * SurveySpectra.BinWidth;
        for (int code = 0; code < levels[peak]; code++)
        {
            power *= 1.1220184543019633;
        }

        report.Expect("a tone's frequency in Hz", peak * SurveySpectra.BinWidth, Frequency, 0);
        report.Expect("its share of the true power", power / TonePower, 1, 0.06);
        report.Checksum("spectrum", levels);
    }

    public static void Filter(Report report)
    {
        var band = new Band(200, 1000);
        float[] inside = Decimate(500, band);
        report.Expect("power passed inside the band", Passed(inside), 1, 0.06);
        report.Expect("at its edge", Passed(Decimate(band.High, band)), 0.5, 0.03);
        report.Expect("an octave above it", Passed(Decimate(2100, band)), 0, 0.01);
        report.Checksum("narrow band", inside);
        report.Checksum("wide band", Decimate(3000, Band.Wide));
    }

    /// <summary>One node hears a source. The other hears it later, with as much noise, for a coherence of ½.</summary>
    public static void Probes(Report report)
    {
        const int Delay = 125, Length = Frames.Rate + 16;
        float[] source = Signals.Noise(2463534242, Length + Delay), noise = Signals.Noise(88675123, Length);
        byte[] near = new byte[Length * Frames.Size], far = new byte[Length * Frames.Size];
        for (int frame = 0; frame < Length; frame++)
        {
            Signals.Put(near, frame, Signals.SensorChannel, source[frame + Delay]);
            Signals.Put(far, frame, Signals.SensorChannel, source[frame] + noise[frame]);
        }

        Probe own = ProbeOf(far), partner = ProbeOf(near);
        PartnerCoherence found = new ProbeComparer().Compare(own, partner, "near");
        double mean = 0;
        for (int bin = 0; bin < found.BinCount; bin++)
        {
            mean += found.At(bin) / found.BinCount;
        }

        report.Expect("delay in ms", 1000 * found.Delay, 1000.0 * Delay / Frames.Rate, 0.125);
        report.Expect("mean coherence", mean, 0.5, 0.06);
        report.Checksum("probe", own.Codes);
    }

    private static Probe ProbeOf(byte[] frames) => new(0, new ProbeSampler().Sample(frames, 8, 8 + Frames.Rate));

    private static float[] Decimate(double frequency, Band band)
    {
        const int Runs = 16;
        var samples = new float[Runs * SampleFormat.RunLength];
        byte[] frames = Signals.Tone(frequency, Amplitude, samples.Length * Decimator.StrideFor(band) / 2);
        new Decimator().Run(new PagedFrames(frames), 0, band, new PagedSamples(samples), Runs);
        return samples;
    }

    /// <summary>The share of a tone's power that is left, once the filter has settled.</summary>
    private static double Passed(float[] samples) => Signals.MeanSquare(samples, samples.Length / 2) / TonePower;
}
