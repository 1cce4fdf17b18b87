using System.Diagnostics;
using PipeLeak.Hydraulics;
using PipeLeak.Hydraulics.Networks;
using PipeLeak.Hydraulics.Solver;

namespace PipeLeak.Benchmarks;

/// <summary>Times whole runs on a pipe of 1,000 reaches, with set-up, boundaries, envelope and traces.</summary>
internal static class HammerSpeed
{
    private const int Reaches = 1000, Steps = 2000;
    private const double Step = 1e-3;

    public static void Report()
    {
        Report("Steady friction", new());
        Report("Unsteady friction", new() { UnsteadyFriction = true });
        Report("Cavitation", new() { Cavitation = true });
    }

    private static void Report(string name, Physics physics)
    {
        RigPipe pipe = new() { Length = Reaches, Diameter = 0.3, Friction = 0.02, WaveSpeed = 1 / Step };
        CurvePoint[] closing = [new() { Time = 0, Share = 1 }, new() { Time = 0.1, Share = 0 }];
        var network = new Network(
            [new("tank") { Head = 100 }, new("end") { Demand = 0.03, DemandCurve = closing }],
            [new("tank", "end", pipe)])
        {
            Physics = physics,
        };

        // The best of many short runs is the one that no other process interrupted.
        double best = double.PositiveInfinity;
        for (var total = Stopwatch.StartNew(); total.Elapsed.TotalSeconds < 3;)
        {
            long start = Stopwatch.GetTimestamp();
            WaterHammer.Simulate(network, Steps * Step, 1 / Step, Step);
            best = Math.Min(best, Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        Console.WriteLine($"{name}: {(Reaches + 1.0) * Steps / best / 1e6:F0} million node updates a second");
    }
}
