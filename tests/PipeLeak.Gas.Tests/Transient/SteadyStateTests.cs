using PipeLeak.Gas.Transient;
using PipeLeak.Pipes;
using static PipeLeak.Gas.Tests.Transient.Lines;

namespace PipeLeak.Gas.Tests.Transient;

public class SteadyStateTests
{
    [Theory]
    [InlineData(20e3)]
    [InlineData(300)]
    public void Start_LonePipe_MatchesTheClosedForm(double cell)
    {
        var run = new GasSimulation(Lone(40e5, 30), cell);
        Assert.Equal(Outlet(40e5, 30), run.Pressure("b"), 0.01);
        Assert.Equal(Outlet(40e5, 30, 0.37), run.Pressure("ab", 0.37 * Length), 0.01);
        Assert.Equal(30, run.Supply("a"), 1e-6);
    }

    [Theory]
    [InlineData(600, 0)]
    [InlineData(600, 30)]
    [InlineData(-600, 30)]
    public void Start_Slope_MatchesTheClosedForm(double rise, double flow)
    {
        GasJunction[] ends = [new("a") { Pressure = 40e5 }, new("b") { Demand = flow, Elevation = rise }];
        double s = 2 * 9.80665 * rise / (Speed * Speed);
        double expected = Outlet(40e5, flow, (Math.Exp(s) - 1) / s) * Math.Exp(-s / 2);
        Assert.Equal(expected, new GasSimulation(new(Speed, ends, [Between("a", "b")])).Pressure("b"), 2.0);
    }

    // Moody's chart, the laminar 64/Re, and 4 / (5.338 Re^0.076)² for Polyflo.
    [Theory]
    [InlineData(1e5, 0.0, 0.01799)]
    [InlineData(1e6, 1e-3, 0.01994)]
    [InlineData(1e3, 1e-3, 0.064)]
    [InlineData(1e6, null, 0.01719)]
    public void Start_FrictionLaw_GivesThePublishedFactor(double reynolds, double? roughness, double darcy)
    {
        GasFriction law = roughness is { } share ? GasFriction.Colebrook(share * Bore) : GasFriction.Polyflo();
        double flow = reynolds * 1.08e-5 * Area / Bore;
        var run = new GasSimulation(Lone(8e5, flow) with { Pipes = [Between("a", "b") with { Friction = law }] });
        Assert.Equal(darcy, Darcy * (64e10 - Math.Pow(run.Pressure("b"), 2)) / (Resistance * flow * flow), 2e-5);
    }

    [Fact]
    public void Start_Loop_SplitsByTheRootOfLength()
    {
        var run = new GasSimulation(new(
            Speed,
            [new("a") { Pressure = 40e5 }, new("b") { Demand = 30 }, new("c")],
            [Between("a", "b"), Between("a", "c"), Between("b", "c")]));
        Assert.Equal(-30 / (1 + Math.Sqrt(2)), run.Flow("bc", 0), 1e-5);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(30)]
    public void Start_PipeWithNoFlow_IsNotSingular(double demand)
    {
        var run = new GasSimulation(new(
            Speed,
            [new("a") { Pressure = 40e5 }, new("b") { Demand = demand }, new("c") { Demand = demand }, new("stub")],
            [Between("a", "b"), Between("a", "c"), Between("b", "c"), Between("c", "stub")]));
        run.AdvanceTo(600, 60, TestContext.Current.CancellationToken);
        Assert.Equal(0, run.Flow("bc", Length / 2), 1e-5);
        Assert.Equal(Outlet(40e5, demand), run.Pressure("stub"), 0.1);
    }

    [Fact]
    public void Start_Leak_SplitsTheLineWhereItIs()
    {
        var run = new GasSimulation(Lone(40e5, 30) with { Leaks = [new("ab", 0.313 * Length) { Flow = 2 }] });
        Assert.Equal(Outlet(Outlet(40e5, 32, 0.313), 30, 0.687), run.Pressure("b"), 0.01);
        Assert.Equal(30, run.Flow("ab", 0.32 * Length), 1e-6);
    }

    [Fact]
    public void Start_ChokedHole_PassesTheCriticalFlow()
    {
        // The critical flow function is 0.6673 where the heat capacities' ratio is 1.3.
        var run = new GasSimulation(Lone(40e5, 30) with { Leaks = [new("ab", 5e3) { Area = 1e-4 }] });
        Assert.Equal(0.6673 * 1e-4 * run.Pressure("ab", 5e3) / Speed, run.LeakFlow(0), 1e-4);
    }

    [Fact]
    public void Start_DemandJustWithinReach_IsSolved()
    {
        double flow = 0.99 * 40e5 / Math.Sqrt(Resistance);
        Assert.Equal(Outlet(40e5, flow), new GasSimulation(Lone(40e5, flow)).Pressure("b"), 1.0);
    }

    [Fact]
    public void Start_DemandBeyondReach_NamesTheJunction()
    {
        GasNetwork network = Lone(40e5, 1.01 * 40e5 / Math.Sqrt(Resistance));
        string message = Assert.Throws<InputException>(() => new GasSimulation(network)).Message;
        Assert.Contains("at 'b' falls to zero", message);
    }

    [Fact]
    public void Start_MalformedNetwork_NamesThePart()
    {
        GasNetwork good = Lone(40e5, 1);
        (GasNetwork Network, string Cause)[] cases =
        [
            (good with { Pipes = [] }, "at least one pipe"),
            (good with { Pipes = [Between("a", "x")] }, "'x', which is not a junction"),
            (good with { Junctions = [.. good.Junctions, new("island")] }, "Nothing joins 'island'"),
            (good with { Junctions = [new("a"), new("b")] }, "No junction holds"),
            (good with { Leaks = [new("ab", 2 * Length) { Flow = 1 }] }, "must lie from 0"),
            (good with { Links = [GasLink.Compressor("c", "a", "b", 0.5)] }, "'c' needs a ratio"),
        ];
        Assert.All(cases, bad =>
            Assert.Contains(bad.Cause, Assert.Throws<InputException>(() => new GasSimulation(bad.Network)).Message));
    }
}
