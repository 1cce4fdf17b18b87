using MathNet.Numerics.Statistics;
using PipeLeak.Hydraulics;
using PipeLeak.Hydraulics.Shots;

namespace PipeLeak.Benchmarks;

/// <summary>The shot locator's statistics on seeded shots from the water-hammer solver.</summary>
internal static class ShotFigures
{
    private const int SeedsEach = 10_000;

    // A slow kind gets a share of the shots.
    private static readonly (string Name, ShotScene Scene, double Share)[] Kinds =
    [
        ("90 m", new(90, (0.1, 0.9)), 1),
        ("90 m, last tenth", new(90, (0.9, 0.99)), 0.5),
        ("90 m, large leak", new(90, (0.1, 0.9)) { LeakSizes = (3, 25) }, 0.2),
        ("30 m", new(30, (0.1, 0.9)), 1),
        ("360 m", new(360, (0.1, 0.9)), 0.2),
        ("90 m, tight", new(90, null), 1),
        ("30 m, tight", new(30, null), 1),
        ("360 m, tight", new(360, null), 0.2),
    ];

    public static void Report(int count)
    {
        Markdown.Header(
            "Pipe", "Shots", "Leak", "No leak", "Inconclusive", "Error (m): median, largest",
            "Position held", "Flow held", "Speed held", "Speed ± (m/s)", "CPU (s)");
        int overrated = 0;
        foreach ((int kind, (string name, ShotScene scene, double share)) in Kinds.Index())
        {
            Shot[] shots = [.. Enumerable.Range((kind + 1) * SeedsEach, (int)Math.Ceiling(share * count))
                .Select(seed => Shot.Of(scene with { Imposed = seed % 2 == 1 }, seed))];
            Row(name, shots);
            overrated += shots.Count(shot => shot.MissedWhatShouldShow);
        }

        Console.WriteLine($"Missed in the middle 80%, though larger than the stated smallest leak: {overrated}");
    }

    private static void Row(string name, Shot[] shots)
    {
        int Called(ShotVerdict verdict) => shots.Count(shot => shot.Result.Verdict == verdict);
        (RigLeak True, ShotLeak Found)[] leaks = [.. shots.SelectMany(shot => shot.Truth.Leaks.Zip(shot.Result.Leaks))];
        double[] errors =
            [.. leaks.Select(leak => Math.Abs(leak.Found.DistanceFromValve - leak.True.DistanceFromValve))];
        Shot[] timed = [.. shots.Where(shot => shot.Result.WaveSpeed is not null)];
        Markdown.Row(
            name,
            shots.Length,
            Called(ShotVerdict.Leak),
            Called(ShotVerdict.NoLeak),
            Called(ShotVerdict.Inconclusive),
            errors.Length == 0 ? "" : $"{errors.Median():F2}, {errors.Max():F2}",
            Held(leaks.Select(leak => (leak.Found.Low, leak.True.DistanceFromValve, leak.Found.High))),
            Held(leaks.Select(leak => (leak.Found.FlowLow, leak.True.Flow, leak.Found.FlowHigh))),
            Held(timed.Select(shot => (0.0, shot.SpeedError, shot.Result.WaveSpeedTolerance!.Value))),
            $"{timed.Select(shot => shot.Result.WaveSpeedTolerance).Median():F1}",
            $"{shots.Select(shot => shot.Seconds).Median():F1}");
    }

    private static string Held(IEnumerable<(double Low, double Value, double High)> intervals)
    {
        bool[] held = [.. intervals.Select(one => one.Low <= one.Value && one.Value <= one.High)];
        return held.Length == 0 ? "" : $"{held.Count(holds => holds)} of {held.Length}";
    }

    private sealed record Shot(Rig Truth, ShotResult Result, double Seconds)
    {
        public double SpeedError => Math.Abs(Result.WaveSpeed!.Value - Truth.Pipe.Speed);

        public bool MissedWhatShouldShow => Truth.Leaks.Any(leak =>
            leak.Flow > Result.SmallestLeak && Math.Abs(leak.DistanceFromValve / Truth.Pipe.Length - 0.5) <= 0.4);

        public static Shot Of(ShotScene scene, int seed)
        {
            (Rig truth, ShotTrace trace) = scene.Fire(seed);
            TimeSpan before = Environment.CpuUsage.TotalTime;
            ShotResult result = ShotLocator.Locate(trace, scene.Stated);
            return new Shot(truth, result, (Environment.CpuUsage.TotalTime - before).TotalSeconds);
        }
    }
}
