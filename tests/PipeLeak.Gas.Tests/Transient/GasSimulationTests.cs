using PipeLeak.Gas.Transient;
using PipeLeak.Pipes;
using static PipeLeak.Gas.Tests.Transient.Lines;

namespace PipeLeak.Gas.Tests.Transient;

public class GasSimulationTests
{
    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    // From an explicit solver, on which 400 and 1,600 cells agree: bar and Nm³/s at ¼, ½ and ¾ of the line.
    [Theory]
    [InlineData(500, new[] { 2.533, 1.724, 1.271 }, new[] { 85.6, 56.3, 34.5 })]
    [InlineData(1000, new[] { 2.851, 2.183, 1.581 }, new[] { 76.4, 65.0, 51.5 })]
    [InlineData(1500, new[] { 2.972, 2.394, 1.774 }, new[] { 70.7, 65.6, 59.1 })]
    [InlineData(2500, new[] { 3.051, 2.537, 1.914 }, new[] { 66.3, 65.2, 63.8 })]
    public void AdvanceTo_ChosStepOn40Cells_IsWithinOnePercent(double time, double[] bars, double[] flows)
    {
        const double NormalDensity = 1e5 / (300 * 300);
        var run = new GasSimulation(new(
            300,
            [new("in") { Pressure = Schedule.Step(0, 1.5e5, 3.5e5) }, new("out") { Pressure = 1e5 }],
            [new("line", "in", "out", 90e3, Math.Sqrt(4 / Math.PI), GasFriction.Fixed(0.003))]));
        Assert.Equal(40, run.Cells);
        Assert.Equal(21.68, run.Supply("in") / NormalDensity, 0.01);
        run.AdvanceTo(time, 1, Stop);
        for (int i = 0; i < 3; i++)
        {
            Assert.Equal(bars[i], run.Pressure("line", 22.5e3 * (i + 1)) / 1e5, 0.01 * bars[i]);
            Assert.Equal(flows[i], run.Flow("line", 22.5e3 * (i + 1)) / NormalDensity, 0.01 * flows[i]);
        }
    }

    [Fact]
    public void AdvanceTo_NothingHappens_NothingRings()
    {
        var run = new GasSimulation(Through(GasLink.Regulator("link", "b", "c", 20e5), 40e5, 10));
        double before = run.Pressure("d");
        for (int second = 1; second <= 200; second++)
        {
            run.AdvanceTo(second, 1, Stop);
            Assert.Equal(before, run.Pressure("d"), 0.01);
        }
    }

    [Fact]
    public void AdvanceTo_SuppliesTradePlaces_FlowReverses()
    {
        GasJunction[] ends = [new("a") { Pressure = 40e5 }, new("b") { Pressure = new((0, 39e5), (600, 41e5)) }];
        var run = new GasSimulation(new(Speed, ends, [Between("a", "b")]));
        Assert.Equal(Math.Sqrt(79e10 / Resistance), run.Supply("a"), 1e-4);
        run.AdvanceTo(7200, 60, Stop);
        Assert.Equal(-Math.Sqrt(81e10 / Resistance), run.Supply("a"), 1e-4);
    }

    [Fact]
    public void AdvanceTo_Regulator_HoldsThenOpensWideThenShuts()
    {
        Schedule inlet = new((0, 40e5), (600, 19e5), (30e3, 19e5), (30.1e3, 10e5));
        var run = new GasSimulation(Through(GasLink.Regulator("link", "b", "c", 20e5), inlet, 2));
        Assert.Equal(20e5, run.Pressure("c"), 0.1);
        run.AdvanceTo(30e3, 100, Stop);
        Assert.Equal(Outlet(19e5, 2, 2), run.Pressure("d"), 1.0);
        run.AdvanceTo(31e3, 20, Stop);
        Assert.Equal(0, run.Flow("link"), 1e-9);
        Assert.True(run.Pressure("c") > run.Pressure("b") + 1e5);
    }

    [Fact]
    public void Start_Compressors_HoldTheirRatioOrSetPoint()
    {
        var run = new GasSimulation(Through(GasLink.Compressor("link", "b", "c", 1.4), 40e5, 30));
        Assert.Equal(Outlet(1.4 * Outlet(40e5, 30), 30), run.Pressure("d"), 1.0);
        run = new GasSimulation(Through(GasLink.Booster("link", "b", "c", 60e5), 40e5, 30));
        Assert.Equal(Outlet(60e5, 30), run.Pressure("d"), 1.0);
    }

    [Theory]
    [InlineData(59.9)]
    [InlineData(60)]
    [InlineData(60.1)]
    public void AdvanceTo_ValveShutsAtAnyTime_TheDemandDrainsTheFarSide(double time)
    {
        var run = new GasSimulation(Through(GasLink.Valve("link", "b", "c", Schedule.Step(time, 1, 0)), 40e5, 5));
        run.AdvanceTo(3660, 10, Stop);
        double expected = Outlet(40e5, 5, 1.5) - 5 * 3600 * Speed * Speed / (Area * Length);
        Assert.Equal(expected, run.Pressure("cd", Length / 2), 5e3);
        Assert.Equal(40e5, run.Pressure("b"), 5e3);
    }

    [Fact]
    public void AdvanceTo_ValveOpensOnALowerPressure_Refills()
    {
        Schedule open = new((0, 1), (0, 0), (3000, 0), (3000, 1));
        var run = new GasSimulation(Through(GasLink.Valve("link", "b", "c", open), 40e5, 10));
        run.AdvanceTo(30e3, 60, Stop);
        Assert.Equal(Outlet(40e5, 10, 2), run.Pressure("d"), 1.0);
    }

    [Fact]
    public void AdvanceTo_DemandBeyondReach_NamesTheJunctionAndTime()
    {
        var run = new GasSimulation(Lone(40e5, Schedule.Step(600, 10, 80)));
        string message = Assert.Throws<InputException>(() => run.AdvanceTo(86400, 60, Stop)).Message;
        Assert.StartsWith($"At {run.Time:0.#} s the network cannot meet the demand: the pressure at 'b'", message);
        Assert.InRange(run.Time, 600, 3600);
        Assert.InRange(run.Pressure("b"), double.Epsilon, 10e5);
    }

    [Fact]
    public void AdvanceTo_RandomNetworks_ConserveMassToRounding()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var run = new GasSimulation(RandomNetwork(new Random(seed)));
            double before = run.LinePack;
            run.AdvanceTo(3600, 60, Stop);
            Assert.True(run.Leaked > 0);
            Assert.Equal(run.Supplied - run.Delivered - run.Leaked, run.LinePack - before, 1e-11 * before);
        }
    }

    private static GasNetwork Through(GasLink link, Schedule inlet, double demand) => new(
        Speed,
        [new("a") { Pressure = inlet }, new("b"), new("c"), new("d") { Demand = demand }],
        [Between("a", "b"), Between("c", "d")])
    {
        Links = [link],
    };

    /// <summary>Two supplies, hills, loops, all three friction laws, every kind of link and both of leak.</summary>
    private static GasNetwork RandomNetwork(Random random)
    {
        const int Count = 12;
        Schedule Swing(double least, double most) =>
            new(Enumerable.Range(0, 5).Select(i => (900.0 * i, double.Lerp(least, most, random.NextDouble()))));
        GasFriction[] laws = [GasFriction.Fixed(Darcy), GasFriction.Polyflo(0.9), GasFriction.Colebrook(5e-5)];
        GasJunction Junction(int i) => i < 2
            ? new($"{i}") { Pressure = Swing(38e5, 42e5) }
            : new($"{i}") { Demand = Swing(-1, 3), Elevation = random.Next(300) };
        GasPipe Pipe(int i, int to) =>
            new($"p{i}", $"{random.Next(to)}", $"{to}", random.Next(500, 20_000), Bore, laws[i % 3]);
        return new(
            Speed,
            [.. Enumerable.Range(0, Count).Select(Junction)],
            [.. Enumerable.Range(0, 16).Select(i => Pipe(i, 1 + i % (Count - 1)))])
        {
            Links =
            [
                GasLink.Regulator("r", "0", "7", 39e5), GasLink.Compressor("c", "4", "9", 1.05),
                GasLink.Valve("v", "3", "11", Swing(0, 1)),
            ],
            Leaks = [new("p3", 200) { Area = Schedule.Step(600, 0, 1e-4) }, new("p3", 400) { Flow = 0.1 }],
        };
    }
}
