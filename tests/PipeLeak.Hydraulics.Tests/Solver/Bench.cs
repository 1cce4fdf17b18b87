using PipeLeak.Hydraulics.Networks;
using PipeLeak.Hydraulics.Solver;

namespace PipeLeak.Hydraulics.Tests.Solver;

/// <summary>The networks that the solver's tests share.</summary>
internal static class Bench
{
    public const double G = 9.81, Rate = 10_000;

    /// <summary>A wave crosses it in 0.1 s.</summary>
    public static RigPipe Smooth { get; } = new() { Length = 100, Diameter = 0.05, Friction = 0, WaveSpeed = 1000 };

    public static Junction Tank { get; } = new("tank") { Head = 50 };

    public static CurvePoint[] Curve(params (double Time, double Share)[] points) =>
        [.. points.Select(point => new CurvePoint { Time = point.Time, Share = point.Share })];

    /// <summary>A junction whose outflow stops within the first millisecond.</summary>
    public static Junction Stopping(double flow) =>
        new("end") { Demand = flow, DemandCurve = Curve((0, 1), (1e-3, 0)) };

    /// <summary>A junction whose head steps at once to the given one.</summary>
    public static Junction Stepping(double head) =>
        new("source") { Generator = new(head, new Injection { RiseTime = 0 }) };

    /// <summary>Junctions in a row, with the same pipe between each two.</summary>
    public static Network Line(RigPipe pipe, params Junction[] junctions) =>
        new(junctions, [.. junctions.Zip(junctions.Skip(1), (a, b) => new NetworkPipe(a.Name, b.Name, pipe))]);

    public static Transient Run(this Network network, double duration, double? step = null, double rate = Rate) =>
        WaterHammer.Simulate(network, duration, rate, step, TestContext.Current.CancellationToken);

    public static double[] Heads(this Transient run, string gauge) =>
        run.Traces.Single(trace => trace.Name == gauge).Heads;

    public static double At(this Transient run, string gauge, double time) =>
        run.Heads(gauge)[(int)Math.Round(time * run.SampleRate)];

    public static double FirstTime(this Transient run, string gauge, Predicate<double> holds, double after = 0) =>
        Array.FindIndex(run.Heads(gauge), (int)(after * run.SampleRate), holds) / run.SampleRate;
}
