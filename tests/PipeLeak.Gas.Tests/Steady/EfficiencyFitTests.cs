using PipeLeak.Gas.Steady;
using PipeLeak.Pipes;
using static PipeLeak.Gas.Tests.Steady.Chang;

namespace PipeLeak.Gas.Tests.Steady;

public class EfficiencyFitTests
{
    // Chang's Table 1, of Tian and Adewumi's field tests: °F, then psia.
    private static readonly (double Temperature, double Inlet, double Measured, double Predicted)[] Table1 =
    [
        (64.0, 814.8, 749.8, 721.0), (58.8, 797.7, 741.0, 718.3), (59.7, 769.3, 730.5, 714.5),
        (58.9, 754.5, 720.4, 706.8), (58.3, 729.8, 711.2, 704.4), (58.3, 716.6, 701.7, 696.6),
        (63.3, 602.7, 587.6, 579.7), (63.0, 612.1, 576.3, 556.9), (62.5, 611.1, 559.0, 527.7),
        (62.8, 515.5, 495.7, 486.9), (62.3, 518.7, 481.0, 461.8), (68.0, 812.7, 795.0, 784.0),
        (70.0, 811.3, 774.8, 754.2), (71.8, 809.0, 756.5, 724.7), (72.0, 812.6, 725.9, 678.6),
        (72.7, 814.0, 712.4, 655.6),
    ];

    // The table gives no flows, so each is the one behind the paper's own prediction.
    private static readonly FlowTest[] Tests = [.. Table1.Select(row => new FlowTest(
        row.Inlet * Psi,
        row.Measured * Psi,
        Weymouth.Flow(Line with { Temperature = Kelvin(row.Temperature) }, row.Inlet * Psi, row.Predicted * Psi),
        Kelvin(row.Temperature)))];

    [Fact]
    public void Of_Table1_PredictsEachTestFromTheOthersWithinOnePercent()
    {
        EfficiencyFit fit = EfficiencyFit.Of(Line, Tests);

        TestContext.Current.TestOutputHelper?.WriteLine(
            $"Efficiency {fit.Efficiency:F3}, worst {fit.WorstError:P2}, mean {fit.MeanError:P2}");
        Assert.All(Tests, (test, i) =>
        {
            double others = EfficiencyFit.Of(Line, [.. Tests[..i], .. Tests[(i + 1)..]]).Efficiency;
            GasLine line = Line with { Efficiency = others, Temperature = test.Temperature };
            double predicted = Weymouth.OutletPressure(line, test.InletPressure, test.StandardFlow);
            Assert.Equal(test.OutletPressure, predicted, 0.01 * test.OutletPressure);
            Assert.Equal(predicted, fit.Tests[i].Predicted!.Value, 1.0);
        });
    }

    [Fact]
    public void Of_OneTest_RecoversItsEfficiencyAndPredictsNothing()
    {
        GasLine line = Line.Rising(200) with { Gas = Analysed };
        double outlet = Weymouth.OutletPressure(line with { Efficiency = 0.85 }, Inlet, 30);

        EfficiencyFit fit = EfficiencyFit.Of(line, [new FlowTest(Inlet, outlet, 30, line.Temperature)]);

        Assert.Equal(0.85, fit.Efficiency, 1e-6);
        Assert.Null(fit.WorstError);
    }

    [Fact]
    public void Of_OutletAboveInlet_NamesTheTest() => Assert.StartsWith(
        "Test 2:",
        Assert.Throws<InputException>(() => EfficiencyFit.Of(Line, [Tests[0], new(5e6, 6e6, 30, 290)])).Message);
}
