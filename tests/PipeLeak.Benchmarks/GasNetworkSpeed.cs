using System.Diagnostics;
using PipeLeak.Gas.Transient;

namespace PipeLeak.Benchmarks;

/// <summary>Times a day in one-minute steps on a street grid, with its set-up and its steady state.</summary>
internal static class GasNetworkSpeed
{
    private const double Day = 86400, CellLength = 250;

    public static void Report()
    {
        Run(1000, "Warm-up");
        (TimeSpan small, TimeSpan large) = (Run(1000, "Small"), Run(10_000, "Large"));
        using var process = Process.GetCurrentProcess();
        Console.WriteLine($"CPU time grows {large / small:F1} times. Peak {process.PeakWorkingSet64 / 1e6:F0} MB.");
    }

    private static TimeSpan Run(int pipes, string name)
    {
        (long start, TimeSpan before) = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime);
        GasNetwork network = Streets(pipes);
        var run = new GasSimulation(network, CellLength);
        double pack = run.LinePack;
        run.AdvanceTo(Day, 60);
        TimeSpan cpu = Environment.CpuUsage.TotalTime - before;
        double imbalance = (run.Supplied - run.Delivered - (run.LinePack - pack)) / run.Supplied;
        Console.WriteLine(
            $"{name}: {network.Pipes.Count} pipes, {pipes - network.Junctions.Count + 1} loops, {run.Cells} cells: " +
            $"{Stopwatch.GetElapsedTime(start).TotalSeconds:F1} s wall, {cpu.TotalSeconds:F1} s CPU, " +
            $"imbalance {imbalance:G2}, lowest {network.Junctions.Min(at => run.Pressure(at.Name)) / 1e5:F2} bara");
        return cpu;
    }

    /// <summary>A square mesh fed at 5 bara, whose demands peak at different hours so that flows reverse.</summary>
    private static GasNetwork Streets(int count)
    {
        var random = new Random(1);
        int side = (int)Math.Ceiling(0.5 + Math.Sqrt(0.25 + count / 2.0));
        GasPipe Street(int from, int to) => new(
            $"{from}-{to}", $"{from}", $"{to}", random.Next(200, 1000), 0.1 + 0.05 * random.Next(3),
            GasFriction.Colebrook(5e-5));
        Schedule Demand(double mean, double peak) => new(Enumerable.Range(0, 25)
            .Select(hour => (3600.0 * hour, mean * (1 + 0.6 * Math.Cos(Math.Tau * (hour - peak) / 12)))));
        GasJunction Corner(int i) => (i / side % 20, i % side % 20) is (10, 10)
            ? new($"{i}") { Pressure = 5e5 }
            : new($"{i}") { Demand = Demand(0.02 * random.NextDouble(), 6 + 4 * random.NextDouble()) };

        List<GasPipe> pipes = [];
        int corners = 1;
        for (; pipes.Count < count; corners++)
        {
            if (corners >= side)
            {
                pipes.Add(Street(corners - side, corners));
            }

            if (corners % side > 0 && pipes.Count < count)
            {
                pipes.Add(Street(corners - 1, corners));
            }
        }

        return new(370, [.. Enumerable.Range(0, corners).Select(Corner)], pipes);
    }
}
