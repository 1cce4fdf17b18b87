using System;
using PipeLeak.Node.Board;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Dsp;

/// <summary>Welch's estimate of the sensor's spectrum, from a few segments spread over the record.</summary>
internal sealed class PowerSpectrum
{
    private const int Size = (int)(Frames.Rate / SurveySpectra.BinWidth);
    private const int Bins = (int)(Band.Highest / SurveySpectra.BinWidth) + 1;
    private const int Segments = 12;

    /// <summary>Halfway between codes 0 and 1, 10^(−139.75/10), in counts² per hertz.</summary>
    private const double FirstStep = 1.0592537e-14 * 32768 * 32768;

    /// <summary>From one code to the next: 10^(0.5/10).</summary>
    private const double StepRatio = 1.1220184543019633;

    /// <summary>The mean square of the Hann window.</summary>
    private const double WindowPower = 0.375;

    private readonly Fft _fft = new(Size);
    private readonly float[] _window = Windows.Hann(Size);
    private readonly float[] _power = new float[Bins];
    private readonly double[] _steps = new double[byte.MaxValue];
    private readonly byte[] _levels = new byte[Bins];

    public PowerSpectrum()
    {
        // Scaled as the sums are, which hold both halves of the spectrum and so are one-sided already.
        double step = FirstStep * Segments * WindowPower * Size * Frames.Rate;
        for (int code = 0; code < _steps.Length; code++, step *= StepRatio)
        {
            _steps[code] = step;
        }
    }

    /// <summary>The levels over so many frames, coded as in <see cref="SurveySpectra"/>. The array is reused.</summary>
    public byte[] Measure(PagedFrames frames, int firstFrame, int frameCount)
    {
        float[] re = _fft.Re, im = _fft.Im;
        int spacing = (frameCount - Size) / (Segments - 1);
        Array.Clear(_power, 0, Bins);
        for (int segment = 0; segment < Segments; segment += 2)
        {
            // With two real segments as one complex one, |Z[k]|² + |Z[−k]|² = 2|A[k]|² + 2|B[k]|².
            Load(frames.Window(firstFrame + (segment * spacing), Size), re);
            Load(frames.Window(firstFrame + ((segment + 1) * spacing), Size), im);
            _fft.Transform(Size);
            for (int k = 0, j = 0; k < Bins; k++, j = Size - k)
            {
                _power[k] += (re[k] * re[k]) + (im[k] * im[k]) + (re[j] * re[j]) + (im[j] * im[j]);
            }
        }

        for (int k = 0; k < Bins; k++)
        {
            _levels[k] = (byte)CodeOf(_power[k]);
        }

        return _levels;
    }

    private void Load(byte[] frames, float[] into)
    {
        float[] window = _window;
        for (int n = 0, at = 0; n < Size; n++, at += Frames.Size)
        {
            into[n] = window[n] * (short)(frames[at] | (frames[at + 1] << 8));
        }
    }

    private int CodeOf(double power)
    {
        int code = 0;
        for (int jump = 128; jump > 0; jump >>= 1)
        {
            code += _steps[code + jump - 1] < power ? jump : 0;
        }

        return code;
    }
}
