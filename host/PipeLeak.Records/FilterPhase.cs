using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PipeLeak.Acoustics.Dsp;
using PipeLeak.Protocol;
using Reals = System.Runtime.Intrinsics.Vector256<double>;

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

        // Bin 0 is real, and has no phase to remove.
        Complex first = spectrum[0];
        Correct(spectrum, format.Filter, Math.Tau * format.SampleRate / format.FrameRate / size);
        spectrum[0] = first;
        fft.Inverse(spectrum, padded);
        return padded[..samples.Length];
    }

    [MethodImpl(Lanes.Loop)]
    private static void Correct(Spectrum spectrum, float[] filter, double radiansPerBin)
    {
        for (int bin = 0; bin < spectrum.Length; bin += Lanes.Count)
        {
            Reals bins = Reals.Indices + Vector256.Create((double)bin);
            (Reals lowRe, Reals lowIm) = Correction(filter, bins * radiansPerBin);
            (Reals highRe, Reals highIm) = Correction(filter, (bins + Vector256.Create(4.0)) * radiansPerBin);
            var correction = new ComplexLanes(Vector256.Narrow(lowRe, highRe), Vector256.Narrow(lowIm, highIm));
            spectrum.Store(bin, spectrum.Load(bin) * correction);
        }
    }

    /// <summary>
    /// The numbers of size 1 whose phase is opposite to the filter's, at so many radians a frame. They need double
    /// precision, because a high-pass section's terms nearly cancel.
    /// </summary>
    [MethodImpl(Lanes.Loop)]
    private static (Reals Re, Reals Im) Correction(float[] filter, Reals frequency)
    {
        (Reals sin, Reals cos) = Vector256.SinCos(frequency);
        Reals re = Reals.One, im = Reals.Zero;
        for (int i = 0; i < filter.Length; i += SampleFormat.SectionLength)
        {
            // Times z, which cancels between the two, b0 + b1/z + b2/z² is b1 + (b0 + b2)·cos + i·(b0 − b2)·sin.
            double b0 = filter[i], b1 = filter[i + 1], b2 = filter[i + 2], a1 = filter[i + 3], a2 = filter[i + 4];
            Reals zerosRe = Vector256.Create(b1) + (cos * (b0 + b2)), zerosIm = sin * (b0 - b2);
            Reals polesRe = Vector256.Create(a1) + (cos * (1 + a2)), polesIm = sin * (1 - a2);
            Reals turnRe = (zerosRe * polesRe) + (zerosIm * polesIm);
            Reals turnIm = (zerosRe * polesIm) - (zerosIm * polesRe);
            (re, im) = ((re * turnRe) - (im * turnIm), (re * turnIm) + (im * turnRe));
        }

        Reals size = Vector256.Sqrt((re * re) + (im * im));
        Reals scale = (Reals.One / size) & Vector256.GreaterThan(size, Reals.Zero);
        return (re * scale, im * scale);
    }
}
