using BenchmarkDotNet.Attributes;
using MathNet.Numerics.IntegralTransforms;
using PipeLeak.Acoustics.Dsp;

namespace PipeLeak.Benchmarks;

/// <summary>One forward transform of real samples in single precision, leaving the samples intact.</summary>
[MemoryDiagnoser]
public class FftBenchmark
{
    private float[] _samples = [], _spectrum = [];

    [Params(1024, 4096, 65536)]
    public int Size { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var random = new Random(1);
        _samples = [.. Enumerable.Range(0, Size).Select(_ => random.NextSingle() - 0.5f)];
        _spectrum = new float[Size + 2];
    }

    [Benchmark(Baseline = true)]
    public void PipeLeak() => RealFft.OfSize(Size).Forward(_samples, new Spectrum(_spectrum.AsSpan(0, Size)));

    [Benchmark]
    public void MathNet()
    {
        _samples.CopyTo(_spectrum, 0);
        Fourier.ForwardReal(_spectrum, Size, FourierOptions.Matlab);
    }
}
