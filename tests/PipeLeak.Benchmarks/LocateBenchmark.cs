using BenchmarkDotNet.Attributes;
using PipeLeak.Acoustics;
using PipeLeak.Acoustics.Tests.Scenes;
using PipeLeak.Simulation;

namespace PipeLeak.Benchmarks;

/// <summary>The whole analysis of a record with one leak, from samples in memory to the result.</summary>
[MemoryDiagnoser]
public class LocateBenchmark
{
    private Scene _scene = new();
    private float[] _a = [], _b = [];

    [Params(8000, 48000)]
    public int Rate { get; set; }

    [Params(30, 120, 480)]
    public int Seconds { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        _scene = Scene.WithLeak() with { Rate = Rate, Seconds = Seconds };
        VirtualPipe pipe = _scene.Record(seed: 1);
        (_a, _b) = (pipe.A, pipe.B);
    }

    [Benchmark]
    public SurveyResult Locate() => _scene.Locate(_a, _b);
}
