using System.Numerics;
using System.Runtime.InteropServices;
using MathNet.Numerics;

namespace PipeLeak.Acoustics.Dsp;

/// <summary>Reads a signal between its samples with a Kaiser-windowed sinc. It adds no delay.</summary>
/// <remarks>Flat to 0.43 of the lower of the two rates, and 70 dB down from 0.57 of it.</remarks>
internal sealed class Resampler
{
    private const int ZeroCrossings = 16;
    private const int Phases = 128;
    private const double KaiserBeta = 7;

    private readonly int _taps;
    private readonly float[] _kernels;

    /// <param name="step">Input samples per output sample. Above 1, the filter narrows to prevent aliasing.</param>
    public Resampler(double step = 1)
    {
        double stretch = Math.Max(1, step);
        _taps = 16 * (int)Math.Ceiling(ZeroCrossings * stretch / 8 - 0.01);
        _kernels = new float[(Phases + 1) * _taps];
        double peak = SpecialFunctions.BesselI0(KaiserBeta);
        for (int i = 0; i < _kernels.Length; i++)
        {
            double offset = i % _taps - (Reach - 1) - (double)(i / _taps) / Phases, edge = offset / Reach;
            double window = SpecialFunctions.BesselI0(KaiserBeta * Math.Sqrt(Math.Max(0, 1 - edge * edge))) / peak;
            _kernels[i] = (float)(Trig.Sinc(offset / stretch) * window / stretch);
        }
    }

    /// <summary>How many samples on each side of a position are read.</summary>
    public int Reach => _taps / 2;

    /// <summary>Fills <paramref name="output"/> with the input at positions start, start + step, and so on.</summary>
    public void Resample(ReadOnlySpan<float> input, double start, double step, Span<float> output)
    {
        for (int i = 0; i < output.Length; i++)
        {
            output[i] = At(input, start + i * step);
        }
    }

    /// <summary>The input at a position counted in samples. Outside the input there is silence.</summary>
    public float At(ReadOnlySpan<float> input, double position)
    {
        if (!(position > -Reach && position < input.Length + Reach))
        {
            return 0;
        }

        double whole = Math.Floor(position), phase = (position - whole) * Phases;
        int first = (int)whole - (Reach - 1), row = Math.Min((int)phase, Phases - 1);
        ReadOnlySpan<float> kernels = _kernels.AsSpan(row * _taps, 2 * _taps);
        float blend = (float)(phase - row);
        return first >= 0 && first + _taps <= input.Length
            ? Convolve(input.Slice(first, _taps), kernels, blend)
            : ConvolveAtEdge(input, first, kernels, blend);
    }

    private static float Convolve(ReadOnlySpan<float> samples, ReadOnlySpan<float> kernels, float blend)
    {
        ReadOnlySpan<Vector<float>> x = MemoryMarshal.Cast<float, Vector<float>>(samples);
        ReadOnlySpan<Vector<float>> rows = MemoryMarshal.Cast<float, Vector<float>>(kernels);
        Vector<float> before = default, after = default;
        for (int i = 0; i < x.Length; i++)
        {
            before += x[i] * rows[i];
            after += x[i] * rows[x.Length + i];
        }

        return Vector.Sum(before + (after - before) * blend);
    }

    private float ConvolveAtEdge(ReadOnlySpan<float> input, int first, ReadOnlySpan<float> kernels, float blend)
    {
        float sum = 0;
        for (int i = Math.Max(0, -first); i < Math.Min(_taps, input.Length - first); i++)
        {
            sum += input[first + i] * float.Lerp(kernels[i], kernels[_taps + i], blend);
        }

        return sum;
    }
}
