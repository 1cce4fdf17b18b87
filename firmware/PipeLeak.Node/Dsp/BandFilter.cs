using PipeLeak.Node.Board;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Dsp;

/// <summary>
/// A second-order Butterworth high-pass and a sixth-order elliptic low-pass: flat within 0.1 dB in the band, and 60 dB
/// down wherever decimation would fold into it. All four biquads have their zeros on the unit circle, so b0 = b2 = 1
/// and each costs three multiplications.
/// </summary>
internal sealed class BandFilter
{
    private const int Sections = 4;

    /// <summary>The stop band's edge over the half-power edge, after warping.</summary>
    private const double Transition = 1.5;
    private const double Root2 = 1.4142135623730951;

    // Each low-pass section is (s² + zero) / (s² + damping·s + pole), with half power at s = i. Together they are
    // Cauer's filter with 0.1 dB of ripple and 62 dB of rejection.
    private static readonly double[] Zeros = { 26.460860582, 3.9480130668, 2.3425230209 };
    private static readonly double[] Dampings = { 0.8945532281, 0.5291087646, 0.1586577255 };
    private static readonly double[] Poles = { 0.3003253392, 0.6806070421, 0.9620064833 };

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
        double low = Warp(band.Low), high = Warp(band.High);
        double gain = SetSection(0, 0, Root2 * low, low * low);
        for (int section = 1; section < Sections; section++)
        {
            double zero = Zeros[section - 1] * high * high, pole = Poles[section - 1] * high * high;
            gain *= SetSection(section, zero, Dampings[section - 1] * high, pole) * pole / zero;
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

    /// <summary>Filters the sensor's samples from a frame on, into output[from, to): an even count.</summary>
    public void Run(byte[] frames, float[] output, int from, int to)
    {
        // This loop is half of a record's work, so it is unrolled over locals. The low-pass is in direct form II, two
        // frames a turn: each new state replaces the older one, and nothing has to shift. The high-pass is transposed,
        // since its direct form would magnify the converter's offset beyond a float's precision.
        float gain = _gain, a10 = _a1[0], a20 = _a2[0], s = _state[0], t = _state[1];
        float b11 = _b1[1], a11 = _a1[1], a21 = _a2[1], u1 = _state[2], v1 = _state[3];
        float b12 = _b1[2], a12 = _a1[2], a22 = _a2[2], u2 = _state[4], v2 = _state[5];
        float b13 = _b1[3], a13 = _a1[3], a23 = _a2[3], u3 = _state[6], v3 = _state[7];
        for (int i = from, at = 0; i < to; at += 2 * Frames.Size)
        {
            float x = gain * (short)(frames[at] | (frames[at + 1] << 8));
            float y = x + s;
            s = t - x - x - (a10 * y);
            t = x - (a20 * y);
            y = v1 + (b11 * u1) + (v1 = y - (a11 * u1) - (a21 * v1));
            y = v2 + (b12 * u2) + (v2 = y - (a12 * u2) - (a22 * v2));
            output[i++] = v3 + (b13 * u3) + (v3 = y - (a13 * u3) - (a23 * v3));

            x = gain * (short)(frames[at + Frames.Size] | (frames[at + (Frames.Size + 1)] << 8));
            y = x + s;
            s = t - x - x - (a10 * y);
            t = x - (a20 * y);
            y = u1 + (b11 * v1) + (u1 = y - (a11 * v1) - (a21 * u1));
            y = u2 + (b12 * v2) + (u2 = y - (a12 * v2) - (a22 * u2));
            output[i++] = u3 + (b13 * v3) + (u3 = y - (a13 * v3) - (a23 * u3));
        }

        Remember(0, s, t);
        Remember(1, u1, v1);
        Remember(2, u2, v2);
        Remember(3, u3, v3);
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
