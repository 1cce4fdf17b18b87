using PipeLeak.Node.Board;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Dsp;

/// <summary>
/// A second-order Butterworth high-pass and an eighth-order inverse Chebyshev low-pass: flat in the band, and 60 dB
/// down wherever decimation would fold into it. All five biquads have their zeros on the unit circle, so b0 = b2 = 1
/// and each costs three multiplications.
/// </summary>
internal sealed class BandFilter
{
    private const int Sections = 5;
    private const int LowPassOrder = 8;

    /// <summary>
    /// The stop band's edge over the half-power edge, after warping. T8(1.5) = 1103, which is 60.9 dB.
    /// </summary>
    private const double Transition = 1.5;

    /// <summary>The poles lie on an ellipse whose axes are cosh μ = Transition, and this, sinh μ.</summary>
    private const double MinorAxis = 1.118033988749895;
    private const double Root2 = 1.4142135623730951;

    private readonly float[] _b1 = new float[Sections];
    private readonly float[] _a1 = new float[Sections];
    private readonly float[] _a2 = new float[Sections];
    private readonly float[] _state = new float[2 * Sections];
    private float _gain;

    /// <summary>Whether sampling this band's output at a rate in Hz folds only the stop band into it.</summary>
    public static bool Protects(Band band, double rate) => Warp(rate - band.High) >= Transition * Warp(band.High);

    /// <summary>Designs the filter for a band and clears its memory.</summary>
    public void Tune(Band band)
    {
        double low = Warp(band.Low), stop = Transition * Warp(band.High);
        double gain = SetSection(0, 0, Root2 * low, low * low);
        for (int section = 1; section < Sections; section++)
        {
            double angle = ((2 * section) - 1) * Arithmetic.Pi / (2 * LowPassOrder);
            double cosine = Arithmetic.Cos(angle);
            double real = MinorAxis * Arithmetic.Sin(angle), imaginary = Transition * cosine;
            double norm = (real * real) + (imaginary * imaginary);
            double zero = stop * stop / (cosine * cosine), pole = stop * stop / norm;
            gain *= SetSection(section, zero, 2 * stop * real / norm, pole) * pole / zero;
        }

        _gain = (float)gain;
    }

    /// <summary>The coefficients as a record's header gives them.</summary>
    public float[] Coefficients()
    {
        var coefficients = new float[Sections * SampleFormat.SectionLength];
        for (int section = 0, at = 0; section < Sections; section++)
        {
            float gain = section == 0 ? _gain : 1;
            coefficients[at++] = gain;
            coefficients[at++] = gain * _b1[section];
            coefficients[at++] = gain;
            coefficients[at++] = _a1[section];
            coefficients[at++] = _a2[section];
        }

        return coefficients;
    }

    /// <summary>Filters the sensor's samples from a frame on, into output[from, to).</summary>
    public void Run(byte[] frames, int firstFrame, float[] output, int from, int to)
    {
        // This loop is half of a record's work. Unrolled over locals, a biquad takes 20 IL instructions, not 39.
        float gain = _gain;
        float b10 = _b1[0], a10 = _a1[0], a20 = _a2[0], s0 = _state[0], t0 = _state[1];
        float b11 = _b1[1], a11 = _a1[1], a21 = _a2[1], s1 = _state[2], t1 = _state[3];
        float b12 = _b1[2], a12 = _a1[2], a22 = _a2[2], s2 = _state[4], t2 = _state[5];
        float b13 = _b1[3], a13 = _a1[3], a23 = _a2[3], s3 = _state[6], t3 = _state[7];
        float b14 = _b1[4], a14 = _a1[4], a24 = _a2[4], s4 = _state[8], t4 = _state[9];
        for (int i = from, at = firstFrame * Frames.Size; i < to; i++, at += Frames.Size)
        {
            float x = gain * (short)(frames[at] | (frames[at + 1] << 8));
            float y = x + s0;
            s0 = (b10 * x) - (a10 * y) + t0;
            t0 = x - (a20 * y);

            x = y + s1;
            s1 = (b11 * y) - (a11 * x) + t1;
            t1 = y - (a21 * x);

            y = x + s2;
            s2 = (b12 * x) - (a12 * y) + t2;
            t2 = x - (a22 * y);

            x = y + s3;
            s3 = (b13 * y) - (a13 * x) + t3;
            t3 = y - (a23 * x);

            y = x + s4;
            s4 = (b14 * x) - (a14 * y) + t4;
            t4 = x - (a24 * y);
            output[i] = y;
        }

        Remember(0, s0, t0);
        Remember(1, s1, t1);
        Remember(2, s2, t2);
        Remember(3, s3, t3);
        Remember(4, s4, t4);
    }

    /// <summary>The analog frequency that the bilinear transform maps to a frequency in Hz.</summary>
    private static double Warp(double frequency)
    {
        double angle = Arithmetic.Pi * frequency / Frames.Rate;
        return Arithmetic.Sin(angle) / Arithmetic.Cos(angle);
    }

    /// <summary>The bilinear transform of (s² + zero) / (s² + damping·s + pole). Returns the gain left out.</summary>
    private double SetSection(int section, double zero, double damping, double pole)
    {
        double a0 = 1 + damping + pole;
        _b1[section] = (float)(2 * (zero - 1) / (zero + 1));
        _a1[section] = (float)(2 * (pole - 1) / a0);
        _a2[section] = (float)((1 - damping + pole) / a0);
        Remember(section, 0, 0);
        return (zero + 1) / a0;
    }

    private void Remember(int section, float first, float second)
    {
        _state[2 * section] = first;
        _state[(2 * section) + 1] = second;
    }
}
