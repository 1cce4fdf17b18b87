using CsCheck;
using PipeLeak.Hydraulics.Networks;
using PipeLeak.Hydraulics.Solver;
using PipeLeak.Pipes;
using static PipeLeak.Hydraulics.Tests.Solver.Bench;

namespace PipeLeak.Hydraulics.Tests.Solver;

/// <summary>Mostly what users of other solvers have reported.</summary>
public class RobustnessTests
{
    private static readonly RigPipe Rough = Smooth with { Friction = 0.02 };

    [Fact]
    public void Simulate_LonePipe_StartsAtDarcysLoss()
    {
        Transient run = Line(Rough, Tank, new("end") { Demand = Rough.Area }).Run(1);

        Assert.All(run.Heads("end"), head => Assert.Equal(50 - 0.02 * 100 / 0.05 / (2 * G), head, 1e-9));
    }

    [Fact]
    public void Simulate_ParallelPipes_ShareTheFlowByResistance()
    {
        var steady = new SteadyState(new Network(
            [Tank, new("end") { Demand = 3e-3 }],
            [new("tank", "end", Rough), new("end", "tank", Rough with { Length = 400 })]));

        Assert.Equal([2e-3, -1e-3], steady.Flows, (a, b) => Math.Abs(a - b) < 1e-10);
    }

    [Fact]
    public void Simulate_LoopWithoutFlow_StaysAtRest()
    {
        Network line = Line(Rough, Tank, new("a"), new("b"));
        Transient run = (line with { Pipes = [.. line.Pipes, new("b", "tank", Smooth)] }).Run(1);

        Assert.All(run.Heads("b"), head => Assert.Equal(50, head, 1e-9));
    }

    [Fact]
    public void Simulate_AnyNetworkLeftAlone_StaysSteady() => Gen.Int.ForAll(
        seed => Assert.All(
            Tangle(new Random(seed), closing: null).Run(0.3, 2e-3).Junctions,
            junction => Assert.Equal(junction.HighestHead, junction.LowestHead, 1e-5)),
        count: 60);

    [Fact]
    public void Simulate_AnyValveTime_StaysBounded() => Gen.Select(Gen.Int, Gen.Double[1e-4, 0.5]).ForAll(
        (seed, closing) => Assert.All(
            Tangle(new Random(seed), closing).Run(2, 5e-3, rate: 100).Junctions,
            junction => Assert.InRange(junction.HighestHead - junction.LowestHead, 0, 500)),
        count: 60);

    [Fact]
    public void Simulate_HeavyFrictionOnOneReach_ComesToRest()
    {
        RigPipe hose = Smooth with { Length = 5000, Diameter = 0.005, Friction = 0.1 };
        Transient run = Line(hose, new("tank") { Head = 6000 }, Stopping(hose.Area)).Run(3000, 5, rate: 1);

        Assert.Equal(6000, run.At("end", 3000), 1.0);
    }

    [Fact]
    public void Simulate_StepThatDoesNotFit_ReportsTheAdjustment()
    {
        Transient run = Line(Smooth, Tank, Stopping(1e-4)).Run(1, 0.03);

        Assert.Equal(-0.1, run.Pipes[0].GridAdjustment, 1e-9);
        Assert.Contains("-10.0%", Assert.Single(run.Warnings));
    }

    [Fact]
    public void Simulate_BelowVapourPressureWithoutCavitation_Warns() =>
        Assert.Contains("physics.cavitation", Assert.Single(Line(Smooth, Tank, Stopping(2e-3)).Run(1).Warnings));

    [Fact]
    public void Simulate_LongerRun_AllocatesNoMore()
    {
        Physics everything = new() { UnsteadyFriction = true, Cavitation = true };
        Network network = Tangle(new Random(1), 0.1) with { Physics = everything };
        long Bytes(double duration)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            network.Run(duration, 5e-3, rate: 10 / duration);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        long brief = Bytes(0.1);
        Assert.InRange(Bytes(10), 0, brief + 4096);
    }

    [Fact]
    public void Simulate_ImpossibleNetwork_SaysWhy()
    {
        static void Refused(string cause, Network network, double duration = 1) =>
            Assert.Contains(cause, Assert.Throws<InputException>(() => network.Run(duration)).Message);

        Refused("'end' would start at a pressure head of -", Line(Rough, Tank, new("end") { Demand = 0.1 }));
        Refused("nothing leaks", Line(Rough, Tank, new("end") { Elevation = 51, Leak = new(1e-5) }));
        Refused("'a' has no open path", Line(Rough, new("a"), new("b")));
        Refused("no steady state", Line(Smooth, Tank, new("low") { Head = 1 }));
        Refused("pipes[0].to is 'x'", new Network([Tank], [new("tank", "x", Rough)]));
        Refused("pipes[0].length", Line(Rough with { Length = double.NaN }, Tank, new("end")));
        Refused("Lower the duration", Line(Rough, Tank, new("end")), duration: 1e9);
    }

    /// <summary>Loops, slopes, demands, leaks, and valves that share junctions, with any physics.</summary>
    private static Network Tangle(Random random, double? closing)
    {
        int count = random.Next(3, 8);
        RigPipe AnyPipe() => Rough with
        {
            Length = random.Next(5, 200),
            Diameter = 0.05 + 0.3 * random.NextDouble(),
            Wall = 0.01,
            Creep = random.Next(3) == 0 ? [new() { Compliance = 1e-10, Time = 0.05 }] : [],
        };
        Junction AnyJunction(int i) => new($"{i}")
        {
            Elevation = random.Next(20),
            Demand = random.Next(2) * 3e-4,
            Leak = random.Next(2) == 0 ? new(1e-4, 0.01) : null,
        };
        CurvePoint[] curve = closing is { } time ? Curve((0, 1), (time, 0)) : [];
        return new Network(
            [Tank with { Name = "0" }, new("air") { Head = 0 }, .. Enumerable.Range(1, count).Select(AnyJunction)],
            [.. Enumerable.Range(1, count).Concat([2, count]).Select(i =>
                new NetworkPipe($"{random.Next(i)}", $"{i}", AnyPipe()))])
        {
            Valves = [new("2", "air", 3e-5) { Curve = curve }, new("2", "air", 1e-5), new("1", "2", 1e-3)],
            Physics = new() { UnsteadyFriction = random.Next(2) == 0, AirFraction = random.Next(2) * 1e-4 },
        };
    }
}
