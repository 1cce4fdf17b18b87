using System.Numerics;
using PipeLeak.Acoustics.Dsp;
using PipeLeak.Protocol;

namespace PipeLeak.Records;

/// <summary>Takes the phase of a node's filter out of its record, so that records in different bands line up.</summary>
internal static class FilterPhase
{
    public static float[] Undo(double[] samples, SampleFormat format)
    {
        // A second of silence keeps the correction's tails from wrapping round.
        int size = (int)BitOperations.RoundUpToPowerOf2(
            (uint)Math.Max(samples.Length + format.SampleRate, RealFft.SmallestSize));
        var padded = new float[size];
        for (int n = 0; n < samples.Length; n++)
        {
            padded[n] = (float)samples[n];
        }

        RealFft fft = RealFft.OfSize(size);
        var spectrum = new Spectrum(padded);
        fft.Forward(padded, spectrum);
        double radiansPerBin = Math.Tau * format.SampleRate / format.FrameRate / size;
        for (int bin = 1; bin < size / 2; bin++)
        {
            spectrum[bin] *= Correction(format.Filter, bin * radiansPerBin);
        }

        fft.Inverse(spectrum, padded);
        return padded[..samples.Length];
    }

    /// <summary>The number of size 1 whose phase is opposite to the filter's, at so many radians a frame.</summary>
    private static Complex Correction(float[] filter, double frequency)
    {
        Complex delay = Complex.FromPolarCoordinates(1, -frequency);
        Complex product = Complex.One;
        for (int i = 0; i < filter.Length; i += SampleFormat.SectionLength)
        {
            Complex zeros = filter[i] + (delay * (filter[i + 1] + (delay * filter[i + 2])));
            Complex poles = 1 + (delay * (filter[i + 3] + (delay * filter[i + 4])));
            product *= Complex.Conjugate(zeros) * poles;
        }

        double size = product.Magnitude;
        return size > 0 ? product / size : Complex.Zero;
    }
}
