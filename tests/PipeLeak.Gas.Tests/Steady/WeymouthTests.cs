using CsCheck;
using PipeLeak.Gas.Steady;
using PipeLeak.Pipes;
using static PipeLeak.Gas.Tests.Steady.Chang;

namespace PipeLeak.Gas.Tests.Steady;

public class WeymouthTests
{
    private const double Allowed = 0.5; // psi

    [Theory]
    [InlineData(20, new[] { 810.64, 810.68, 810.73, 810.77 })]
    [InlineData(40, new[] { 800.46, 800.64, 800.82, 801.01 })]
    [InlineData(60, new[] { 783.21, 783.60, 784.03, 784.44 })]
    [InlineData(80, new[] { 814 * 0.93169, 814 * 0.93253, 814 * 0.93348, 814 * 0.93442 })] // its psia are misprinted
    [InlineData(100, new[] { 725.25, 726.26, 727.53, 728.79 })]
    public void OutletPressure_MatchesTable2(double flow, double[] printed) =>
        Assert.All(printed, (psia, percent) => Assert.Equal(psia, Outlet(Line, flow, percent), Allowed));

    [Theory]
    [InlineData(10, new[] { 726.66, 728.22, 729.76 })]
    [InlineData(20, new[] { 726.26, 727.53, 728.79 })]
    [InlineData(30, new[] { 725.93, 726.90, 727.87 })]
    [InlineData(40, new[] { 725.65, 726.33, 727.01 })]
    [InlineData(50, new[] { 725.43, 725.82, 726.20 })]
    public void OutletPressure_MatchesTable5(double miles, double[] printed)
    {
        Assert.All(printed, (psia, i) => Assert.Equal(psia, Outlet(Line, 100, i + 1, miles), Allowed));
        Assert.Equal(printed[2] - printed[0], Outlet(Line, 100, 3, miles) - Outlet(Line, 100, 1, miles), 0.05);
    }

    [Theory]
    [InlineData(518, new[] { 799.22, 789.19, 772.18, 747.71, 715.03 })]
    [InlineData(-518, new[] { 822.22, 811.90, 794.40, 769.23, 735.61 })]
    public void OutletPressure_TightSlope_MatchesTables3And4(double feet, double[] printed) =>
        Assert.All(printed, (psia, i) =>
        {
            double flow = 20 * (i + 1);
            Assert.Equal(psia, Outlet(Line.Rising(feet * Foot), flow), 1.6);
            Assert.Equal(psia, Outlet(Stepped(feet, Line.Length), flow), Allowed);
        });

    [Theory]
    [InlineData(518, new[] { 787.96, 778.00, 761.09, 736.74, 704.13 })]
    [InlineData(-518, new[] { 834.10, 823.97, 806.80, 782.09, 749.07 })]
    public void OutletPressure_SlopedLeak_MatchesThePaperOnlyWithTheRiseTwice(double feet, double[] printed) =>
        Assert.All(printed, (psia, i) =>
        {
            double flow = 20 * (i + 1);
            GasLine sloped = Line.Rising(feet * Foot);
            Assert.Equal(psia, Outlet(Stepped(feet, 20 * Mile, Line.Length), flow, 1), 1.0);
            Assert.InRange(Math.Abs(psia - Outlet(sloped, flow, 1)), 9, 14);
            Assert.Equal(
                Outlet(Line, flow, 1) - Outlet(Line, flow), Outlet(sloped, flow, 1) - Outlet(sloped, flow), 0.05);
        });

    // Computed by Caleb Bell's fluids library (MIT), each at its own base.
    [Theory]
    [InlineData(0.34, 160e3, 9e6, 2e6, 0.693, 277.15, 1, 32.077291 * 288.15 / 288.7)]
    [InlineData(0.3048, 152.4, 3516326.22, 3378431.07, 0.65, 299.81667, 0.919, 89.33833 * 1.00027567 * 0.9980757)]
    public void Flow_MatchesAnotherLibrary(
        double bore, double length, double inlet, double outlet, double gravity, double kelvin, double z, double flow)
    {
        var line = new GasLine(length, bore, kelvin, NaturalGas.FromGravity(gravity, z));

        Assert.Equal(flow, Weymouth.Flow(line, inlet, outlet), flow * 1e-6);
    }

    [Fact]
    public void OutletPressure_NoFlowOverAHill_IsBarometric()
    {
        GasLine hill = Line with { Profile = [(0, 100), (30e3, 900), (Line.Length, 400)] };
        double scaleHeight = 0.882 * 287.055 / 0.686 * Line.Temperature / 9.80665;

        Assert.Equal(Inlet * Math.Exp(-300 / scaleHeight), Weymouth.OutletPressure(hill, Inlet, 0), 5.0);
    }

    [Fact]
    public void OutletPressure_TwoLeaks_IsThatOfTheHalvesInTurn() =>
        Gen.Select(Gen.Double[0, 1], Gen.Double[0, 1], Gen.Double[-500, 500]).ForAll(
            (first, second, rise) =>
            {
                GasLine half = (Line with { Length = 50e3, Gas = Analysed }).Rising(rise);
                GasLine whole = (half with { Length = 100e3 }).Rising(2 * rise);
                SteadyLeak near = new(50e3 * first, 2), far = new(50e3 * second, 1);
                double middle = Weymouth.OutletPressure(half, Inlet, 30, near);

                Assert.Equal(
                    Weymouth.OutletPressure(half, middle, 28, far),
                    Weymouth.OutletPressure(whole, Inlet, 30, new SteadyLeak(50e3 * (1 + second), 1), near),
                    2.0);
            },
            count: 30);

    [Fact]
    public void OutletPressure_TooMuchFlow_GivesTheLargest()
    {
        string message = Assert.Throws<InputException>(() => Outlet(Line, 300)).Message;
        double largest = double.Parse(message.Split(' ')[^3], System.Globalization.CultureInfo.InvariantCulture);

        Assert.Equal(100 / Math.Sqrt(1 - 0.89097 * 0.89097), largest / Mmscfd, 0.5); // from Table 2's ratio
        Assert.InRange(Weymouth.OutletPressure(Line, Inlet, largest), 1, 0.03 * Inlet);
        Assert.Throws<InputException>(() => Weymouth.OutletPressure(Line, Inlet, largest * 1.001));
    }

    [Theory]
    [InlineData(1, 64, "off the line")]
    [InlineData(101, 20, "more gas than enters")]
    public void OutletPressure_ImpossibleLeak_IsRefused(double percent, double miles, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Outlet(Line, 100, percent, miles)).Message);

    // Without the effective length, the paper's equation is that of a level pipe that climbs at its very end.
    private static GasLine Stepped(double feet, params double[] ends) => Line with
    {
        Profile = [.. ends.SelectMany((end, i) => new[]
        {
            (end - Math.Abs(feet * Foot) - 1, i * feet * Foot), (end, (i + 1) * feet * Foot),
        })],
    };
}
