using System;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Dsp;

/// <summary>
/// Welch's magnitude-squared coherence of two probes, over the part that they share once one is shifted by the delay.
/// Without the shift, a delay longer than a segment's 16 ms would leave no coherence at all.
/// </summary>
internal sealed class AlignedCoherence
{
    private const int Size = Probe.Length / PartnerCoherence.BinWidth;
    private const int Bins = Size / 2;

    /// <summary>What the longest delay leaves. Chance alone gives a coherence of one over this.</summary>
    private const int Segments = 32;

    private readonly Fft _fft;
    private readonly float[] _window = Windows.Hann(Size);
    private readonly float[] _firstPower = new float[Bins];
    private readonly float[] _secondPower = new float[Bins];
    private readonly float[] _crossRe = new float[Bins];
    private readonly float[] _crossIm = new float[Bins];

    public AlignedCoherence(Fft fft) => _fft = fft;

    /// <summary>Coded as in <see cref="PartnerCoherence"/>. The first probe lags by so many samples.</summary>
    public byte[] Measure(float[] first, float[] second, int lag)
    {
        Array.Clear(_firstPower, 0, Bins);
        Array.Clear(_secondPower, 0, Bins);
        Array.Clear(_crossRe, 0, Bins);
        Array.Clear(_crossIm, 0, Bins);
        int spacing = (Probe.Length - (lag < 0 ? -lag : lag) - Size) / (Segments - 1);
        for (int segment = 0, at = lag < 0 ? 0 : lag; segment < Segments; segment++, at += spacing)
        {
            float[] re = _fft.Re, im = _fft.Im, window = _window;
            for (int n = 0; n < Size; n++)
            {
                re[n] = window[n] * first[at + n];
                im[n] = window[n] * second[at - lag + n];
            }

            _fft.Transform(Size);
            Accumulate(re, im);
        }

        var codes = new byte[Bins];
        for (int k = 0; k < Bins; k++)
        {
            double shared = ((double)_crossRe[k] * _crossRe[k]) + ((double)_crossIm[k] * _crossIm[k]);
            double total = (double)_firstPower[k] * _secondPower[k];
            codes[k] = (byte)(total > 0 ? (PartnerCoherence.Whole * shared / total) + 0.5 : 0);
        }

        return codes;
    }

    /// <summary>Separates Z = A + iB by its symmetry, and adds to the three spectra.</summary>
    private void Accumulate(float[] re, float[] im)
    {
        for (int k = 0, j = 0; k < Bins; k++, j = Size - k)
        {
            float aRe = re[k] + re[j], aIm = im[k] - im[j], bRe = im[k] + im[j], bIm = re[j] - re[k];
            _firstPower[k] += (aRe * aRe) + (aIm * aIm);
            _secondPower[k] += (bRe * bRe) + (bIm * bIm);
            _crossRe[k] += (aRe * bRe) + (aIm * bIm);
            _crossIm[k] += (aRe * bIm) - (aIm * bRe);
        }
    }
}
