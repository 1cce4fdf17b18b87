using System;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Dsp;

/// <summary>
/// Looks for sound that two probes share, at any delay. Only the phase of their cross-spectrum is kept, so that a
/// band's correlation has a known spread under chance, whatever the colour of the noise.
/// </summary>
internal sealed class DelayScan
{
    /// <summary>In s: 500 m of metal main, or 150 m of plastic.</summary>
    public const double LongestDelay = 0.4;

    private const int Bins = Probe.Length / 2;
    private const int TaperLength = Probe.Length / 8;

    /// <summary>The bins that share a noise floor, and how far above it a bin's size marks a tone.</summary>
    private const int Group = 64;
    private const float ToneRatio = 10;

    private readonly Fft _fft;
    private readonly float[] _taper = Windows.Hann(2 * TaperLength);
    private readonly float[] _re = new float[Bins];
    private readonly float[] _im = new float[Bins];
    private readonly float[] _size = new float[Group];

    public DelayScan(Fft fft) => _fft = fft;

    /// <summary>In probe samples, how much later the first probe holds the peak that was last searched for.</summary>
    public int Lag { get; private set; }

    /// <summary>Forms the cross-spectrum of two probes' samples.</summary>
    public void Load(float[] first, float[] second)
    {
        Taper(first, _fft.Re);
        Taper(second, _fft.Im);
        _fft.Transform(Probe.Length);
        for (int from = 0; from < Bins; from += Group)
        {
            Cross(from);
            KeepPhase(from, ToneRatio * Floor());
        }
    }

    /// <summary>
    /// The peak of the correlation's squared envelope over its mean, in a band whose width in Hz is a power of two.
    /// By chance, each delay's score is exponentially distributed with a mean of 1.
    /// </summary>
    public float Search(int low, int width)
    {
        float[] re = _fft.Re, im = _fft.Im;
        int size = 2 * width, reach = (int)(LongestDelay * size) + 1, peak = 0;
        Array.Copy(_re, low, re, 0, width);
        Array.Copy(_im, low, im, 0, width);
        Array.Clear(re, width, width);
        Array.Clear(im, width, width);
        _fft.Transform(size);

        float highest = 0, sum = 0;
        for (int step = -reach, mask = size - 1; step <= reach; step++)
        {
            float r = re[step & mask], m = im[step & mask], power = (r * r) + (m * m);
            sum += power;
            if (power > highest)
            {
                highest = power;
                peak = step;
            }
        }

        double lag = (peak + Vertex(Power(peak - 1, size), highest, Power(peak + 1, size))) * Probe.Length / size;
        Lag = (int)(lag < 0 ? lag - 0.5 : lag + 0.5);
        return sum > 0 ? highest * ((2 * reach) + 1) / sum : 0;
    }

    /// <summary>Where the parabola through three values peaks, in steps from the middle one.</summary>
    private static double Vertex(float before, float middle, float after)
    {
        float bend = middle + middle - before - after;
        return bend > 0 && middle >= before && middle >= after ? (after - before) / (2 * bend) : 0;
    }

    private float Power(int step, int size)
    {
        float r = _fft.Re[step & (size - 1)], m = _fft.Im[step & (size - 1)];
        return (r * r) + (m * m);
    }

    /// <summary>Rounds off both ends, or hum would leak into every bin and correlate at no delay.</summary>
    private void Taper(float[] samples, float[] into)
    {
        float[] taper = _taper;
        Array.Copy(samples, into, Probe.Length);
        for (int n = 0; n < TaperLength; n++)
        {
            into[n] *= taper[n];
            into[Probe.Length - 1 - n] *= taper[n];
        }
    }

    /// <summary>conj(A)·B for a group of bins, where Z = A + iB was transformed, and its rough size.</summary>
    private void Cross(int from)
    {
        float[] re = _fft.Re, im = _fft.Im, size = _size;
        for (int i = 0, k = from; i < Group; i++, k++)
        {
            int mirror = -k & (Probe.Length - 1);
            float p = re[k], q = im[k], r = re[mirror], s = im[mirror];
            float x = _re[k] = 2 * ((p * s) + (q * r));
            float y = _im[k] = (r * r) + (s * s) - (p * p) - (q * q);
            size[i] = (x < 0 ? -x : x) + (y < 0 ? -y : y);
        }
    }

    /// <summary>The mean size of the group's bins below its mean, which a tone or two barely raise.</summary>
    private float Floor()
    {
        float[] sizes = _size;
        float mean = 0, sum = 0;
        int count = 0;
        foreach (float size in sizes)
        {
            mean += size / Group;
        }

        foreach (float size in sizes)
        {
            if (size < mean)
            {
                sum += size;
                count++;
            }
        }

        return count > 0 ? sum / count : 0;
    }

    private void KeepPhase(int from, float toneSize)
    {
        float[] re = _re, im = _im;
        for (int i = 0, k = from; i < Group; i++, k++)
        {
            float size = _size[i], gain = size > 0 && size < toneSize ? 1 / size : 0;
            re[k] *= gain;
            im[k] *= gain;
        }
    }
}
