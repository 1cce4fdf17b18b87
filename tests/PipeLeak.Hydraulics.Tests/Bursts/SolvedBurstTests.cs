using PipeLeak.Hydraulics.Bursts;
using PipeLeak.Hydraulics.Networks;
using PipeLeak.Hydraulics.Solver;
using PipeLeak.Pipes;

namespace PipeLeak.Hydraulics.Tests.Bursts;

/// <summary>The locator on the solver's waves: 200 m between two gauges, with a reservoir 15 m beyond A.</summary>
public class SolvedBurstTests
{
    private static readonly PipeSpan Span = new(new Section(200, 1200));

    [Theory]
    [InlineData(20, 0.005)]
    [InlineData(75, 0.02)]
    [InlineData(170, 0.05)]
    public void Locate_OfABurstOnAMainWithADeadEnd_HoldsTheTruth(double at, double opening)
    {
        Arrivals arrivals = Locate(at, opening, BurstVerdict.Burst).Arrivals!;

        Assert.Equal(Span.DelayAt(at), arrivals.Delay, arrivals.Error);
        Assert.Equal(at, Span.PositionOf(arrivals.Delay), 1.0);
    }

    [Fact]
    public void Locate_OfABurstPastB_NamesThatSide() => Locate(230, 0.02, BurstVerdict.BeyondB);

    private static BurstResult Locate(double at, double opening, BurstVerdict expected)
    {
        CurvePoint[] curve = [new() { Time = 1, Share = 0 }, new() { Time = 1 + opening, Share = 1 }];
        SortedDictionary<double, Junction> line = new()
        {
            [-15] = new("reservoir") { Head = 40 },
            [0] = new("a"),
            [at] = new("burst") { Demand = 0.002, DemandCurve = curve },
            [200] = new("b"),
            [260] = new("end"),
        };
        var main = new RigPipe { Length = 1, Diameter = 0.15, Friction = 0.02, WaveSpeed = 1200 };
        IEnumerable<NetworkPipe> pipes = line.Zip(line.Skip(1), (near, far) =>
            new NetworkPipe(near.Value.Name, far.Value.Name, main with { Length = far.Key - near.Key }));
        var network = new Network([.. line.Values], [.. pipes]) { Gauges = ["a", "b"] };
        TimedPressure[] traces = [.. WaterHammer.Simulate(network, 4, 2000).Traces.Select(trace =>
            new TimedPressure(0, 2000, [.. trace.Heads.Select(head => head * Water.PascalsPerMetre)]))];

        BurstResult result = BurstLocator.Locate(traces[0], traces[1], Span, clockError: 0);
        Assert.True(result.Verdict == expected, result.Reason);
        return result;
    }
}
