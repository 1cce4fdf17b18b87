using System.Diagnostics;
using MathNet.Numerics.Statistics;
using PipeLeak.Acoustics;
using PipeLeak.Acoustics.Alignment;
using PipeLeak.Acoustics.Tests.Scenes;
using PipeLeak.Pipes;
using PipeLeak.Simulation;

namespace PipeLeak.Benchmarks;

/// <summary>What the search for drift between two loggers gains and risks, on seeded records.</summary>
internal static class DriftFigures
{
    public static void Report(int recordsEach)
    {
        Markdown.Header(
            "Leak (dB)", "Drift (ppm)", "Right unsearched", "Right", "Drift reported", "Intervals that hold the leak",
            "Largest miss (m)", "Median width (m)", "Search (ms)");
        (double? Decibels, double Ppm)[] cases =
            [(null, 0), (-5, 0), (-5, 1), (-5, 3), (-5, 30), (-5, 100), (-10, 30), (-12, 0), (-12, 30), (10, 30)];
        foreach ((double? decibels, double ppm) in cases)
        {
            Scene scene = (decibels is { } level ? Scene.WithLeak(decibels: level) : new()) with { Seconds = 30 };
            Trial[] trials = [.. Enumerable.Range(1, recordsEach).Select(seed => Run(scene, ppm * 1e-6, seed))];
            Leak[] leaks = [.. trials.SelectMany(trial => trial.Result.Leaks)];
            Markdown.Row(
                decibels is null ? "None" : decibels,
                ppm,
                trials.Count(trial => scene.IsRight(trial.Unsearched)),
                trials.Count(trial => scene.IsRight(trial.Result)),
                trials.Count(trial => trial.IsCorrected),
                leaks is [] ? "" : $"{leaks.Count(scene.Covers)} of {leaks.Length}",
                leaks is [] ? "" : $"{leaks.Max(leak => Math.Abs(leak.DistanceFromA - scene.Leaks[0].Position)):0.00}",
                leaks is [] ? "" : $"{leaks.Select(leak => leak.High - leak.Low).Median():0.00}",
                $"{trials.Select(trial => trial.Search.TotalMilliseconds).Median():0}");
        }
    }

    private static Trial Run(Scene scene, double drift, int seed)
    {
        VirtualPipe pipe = scene.Record(seed);
        var fast = new RetimedSignal(Signal.FromSamples(pipe.B, scene.Rate), scene.Rate, 0, 1 / (1 + drift));
        float[] b = new float[fast.Length];
        fast.Read(0, b);
        var recorded = new AlignedSignals(
            new Track("A", Signal.FromSamples(pipe.A, scene.Rate), Clock: 0),
            new Track("B", Signal.FromSamples(b, scene.Rate), Clock: 1));

        long start = Stopwatch.GetTimestamp();
        AlignedSignals corrected = recorded.WithoutDrift([scene.Span.CrossingTime], scene.Options);
        TimeSpan search = Stopwatch.GetElapsedTime(start);
        return new Trial(Locate(recorded), Locate(corrected), corrected.Warnings.Count > 0, search);

        SurveyResult Locate(AlignedSignals heard) =>
            Correlator.Locate(heard.Signals[0], heard.Signals[1], scene.Span, heard.Adjust(scene.Options));
    }

    private sealed record Trial(SurveyResult Unsearched, SurveyResult Result, bool IsCorrected, TimeSpan Search);
}
