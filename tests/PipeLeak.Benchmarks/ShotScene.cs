using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using PipeLeak.Hydraulics;
using PipeLeak.Hydraulics.Networks;
using PipeLeak.Hydraulics.Shots;
using PipeLeak.Hydraulics.Solver;

namespace PipeLeak.Benchmarks;

/// <summary>A kind of shot on a bench like that of Ko et al. A seed draws all that the locator is not told.</summary>
/// <param name="Length">Of the pipe, in m.</param>
/// <param name="LeakBetween">Shares of the length from the valve, or null for a tight pipe.</param>
internal sealed record ShotScene(double Length, (double From, double To)? LeakBetween)
{
    // Every length is a whole number of these, so the solver rounds no crossing time and the truth is exact.
    private const double Reach = 0.15; // m
    private const double Rate = 2000, Quiet = 0.1, RoundTrips = 4.5;
    private const double PapersLeak = 1.31e-5; // m³/s

    /// <summary>Whether the generator imposes its head. Otherwise it opens a valve, which shows more echo.</summary>
    public bool Imposed { get; init; }

    /// <summary>The least and the greatest leak, over the paper's.</summary>
    public (double Least, double Most) LeakSizes { get; init; } = (0.3, 1.5);

    /// <summary>What the locator is told.</summary>
    public Rig Stated => new()
    {
        Pipe = new() { Length = Length, Diameter = 0.0272, Friction = 0.0244 },
        Reservoir = new() { Head = 23.5 },
        Generator = new() { Head = 29.97, DistanceFromValve = 0.3, BranchLength = 2.1, BranchDiameter = 0.0217 },
    };

    public (Rig Truth, ShotTrace Trace) Fire(int seed)
    {
        // System.Random would draw alike for neighbouring seeds.
        var random = new MersenneTwister(seed);
        double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());
        Rig rig = Stated;
        var injection = new Injection
        {
            Start = Quiet,
            RiseTime = Between(0.02, 0.08),
            Power = Between(1, 6),
            ValveArea = Imposed ? null : Between(1e-5, 6e-5),
        };
        rig = rig with
        {
            Pipe = rig.Pipe with { WaveSpeed = Between(1100, 1420), Friction = Between(0.02, 0.035) },
            Generator = rig.Generator with { Head = Between(29.5, 30.5), Injection = injection },
            Physics = new() { UnsteadyFriction = true },
        };
        if (LeakBetween is (double from, double to))
        {
            double distance = Reach * Math.Round(Between(from, to) * Length / Reach);
            double flow = Between(LeakSizes.Least, LeakSizes.Most) * PapersLeak;
            rig = rig with { Leaks = [new() { DistanceFromValve = distance, Flow = flow }] };
        }

        double duration = Quiet + injection.RiseTime + RoundTrips * 2 * rig.Pipe.CrossingTime;
        double[] heads = WaterHammer.Simulate(rig.ToNetwork(), duration, Rate, Reach / rig.Pipe.Speed).Traces[0].Heads;
        double noise = Between(0.005, 0.02);
        return (rig, new ShotTrace(heads.Select(head => Normal.Sample(random, head, noise)), Rate));
    }
}
