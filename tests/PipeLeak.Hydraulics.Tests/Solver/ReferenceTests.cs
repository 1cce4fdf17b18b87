using PipeLeak.Hydraulics.Networks;
using PipeLeak.Hydraulics.Solver;
using static PipeLeak.Hydraulics.Tests.Solver.Bench;

namespace PipeLeak.Hydraulics.Tests.Solver;

public class ReferenceTests(ITestOutputHelper output)
{
    /// <summary>Bentley HAMMER's report on Tnet0, in the examples of Lu Xing's TSNet.</summary>
    [Fact]
    public void Simulate_Tnet0_MatchesHammersEnvelope()
    {
        RigPipe first = new() { Length = 1200, Diameter = 0.6, Friction = 0.018, WaveSpeed = 1200 };
        Junction valve = new("valve") { Demand = 0.05, DemandCurve = Curve((0, 1), (2, 0)) };
        var network = new Network(
            [new("1") { Head = 750 }, new("2"), valve],
            [new("1", "2", first), new("2", "valve", first with { Length = 2400, Diameter = 1.2, Friction = 0.021 })]);

        IEnumerable<JunctionEnvelope> found = network.Run(60, 0.1, rate: 10).Junctions.Skip(1);

        double[] heads = [.. found.SelectMany(junction => new[] { junction.HighestHead, junction.LowestHead })];
        output.WriteLine(string.Join(", ", heads.Select(head => $"{head:F2} m")));
        Assert.Equal([759.3, 740.6, 761.8, 738.3], heads, (a, b) => Math.Abs(a - b) <= 0.1);
    }

    /// <summary>
    /// Bergant and Simpson's (1999) column separation at 1.4 m/s. The peak and the time are from figure 4 of He, Li
    /// and Guo, Processes 13:3510 (2025), as digitised by the RTHYM-MOC project. Friction is Blasius's.
    /// </summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Simulate_AdelaideRig_MatchesTheMeasuredPeakAndCollapse(bool unsteadyFriction)
    {
        double friction = 0.316 / Math.Pow(1.4 * 0.0221 / 1e-6, 0.25);
        RigPipe copper = new() { Length = 37.23, Diameter = 0.0221, Friction = friction, WaveSpeed = 1319 };
        Junction valve = new("valve")
        {
            Elevation = 2.03,
            Demand = 1.4 * copper.Area,
            DemandCurve = Curve((0, 1), (0.009, 0)),
        };
        Network network = Line(copper, new("tank") { Head = 22 }, valve);

        Transient run = (network with { Physics = new() { Cavitation = true, UnsteadyFriction = unsteadyFriction } })
            .Run(0.5);

        double peak = (run.Heads("valve").Take(1000).Max() - 2.03) * 998.2 * G / 1e3;
        double collapse = run.FirstTime("valve", head => head > 100, after: 0.1);
        output.WriteLine($"First peak {peak:F0} kPa, first collapse {collapse:F3} s");
        Assert.Equal(2102, peak, 0.05 * 2102);
        Assert.Equal(0.387, collapse, 0.1 * 0.387);
        Assert.InRange(run.Pipes[0].LowestPressure, -99_000, -98_000);
        Assert.Contains("cavitates", Assert.Single(run.Warnings));
    }

    [Fact]
    public void Simulate_KosRig_HasThePapersEchoTimes()
    {
        double[] tight = Ko(1, leaking: false, riseTime: 0).Heads("gauge");
        double[] leaking = Ko(1, leaking: true, riseTime: 0).Heads("gauge");
        double[] leakAlone = [.. leaking.Zip(tight, (with, without) => with - without)];
        double[] reservoirAlone =
            [.. tight.Zip(Ko(1, leaking: false, riseTime: 0, length: 180).Heads("gauge"), (near, far) => near - far)];

        int front = Array.FindIndex(tight, head => head > 24);
        Assert.Equal(0.104, (Array.FindIndex(leakAlone, head => head < -0.03) - front) / Rate, 0.001);
        Assert.Equal(0.130, (Array.FindIndex(reservoirAlone, head => head < -1) - front) / Rate, 0.001);
    }

    [Fact]
    public void Simulate_KosRig_DipsLongAndShallowForARampAndShortAndDeepOtherwise()
    {
        (double Depth, double Seconds) Dip(double power)
        {
            double[] heads = Ko(power, leaking: true).Heads("gauge");
            double level = heads[1000..1290].Average(), depth = level - heads[1290..2400].Min();
            return (depth, heads[1290..2400].Count(head => head < level - depth / 2) / Rate);
        }

        var (ramp, sharp) = (Dip(1), Dip(4));

        output.WriteLine($"Depth in m and width in s: ramp {ramp}, fourth power {sharp}");
        Assert.Equal(0.5, ramp.Depth, 0.1);
        Assert.Equal(1.6, sharp.Depth, 0.25);
        Assert.InRange(sharp.Seconds, 0, ramp.Seconds / 2);
    }

    private static Transient Ko(double power, bool leaking, double riseTime = 0.06, double length = 90) => new Rig
    {
        Pipe = new() { Length = length, Diameter = 0.0272, Friction = 0.0244, WaveSpeed = 1385 },
        Reservoir = new() { Head = 23.5 },
        Generator = new()
        {
            Head = 29.97,
            DistanceFromValve = 0.3,
            BranchLength = 2.1,
            BranchDiameter = 0.0217,
            Injection = new() { Power = power, RiseTime = riseTime },
        },
        Leaks = leaking ? [new() { DistanceFromValve = 72, Flow = 1.31e-5 }] : [],
    }.ToNetwork().Run(0.25, 0.3 / 1385);
}
