using MathNet.Numerics.Distributions;
using PipeLeak.Hydraulics.Bursts;
using PipeLeak.Pipes;

namespace PipeLeak.Hydraulics.Tests.Bursts;

public class BurstLocatorTests
{
    private const double Length = 300, Speed = 1200, Rate = 2000, Time = 1.7;
    private static readonly PipeSpan Span = new(new Section(Length, Speed));

    [Fact]
    public void Locate_WithEchoesNoiseAndUnlikeFronts_CoversTheTruthAndStaysNarrow()
    {
        var random = new Random(1);
        List<(double Miss, double Reach)> trials = [];
        for (int trial = 0; trial < 200; trial++)
        {
            double at = Draw(30, 270), fall = Draw(0.002, 0.04);
            TimedPressure Heard(double path) => Trace(
                Time + (path / Speed), Draw(20e3, 100e3), fall * (1 + (0.5 * path / Length)), random, Draw(-0.8, 1));
            BurstResult result = BurstLocator.Locate(Heard(at), Heard(Length - at), Span, 0);

            Assert.Equal(BurstVerdict.Burst, result.Verdict);
            trials.Add((Math.Abs(Span.PositionOf(result.Arrivals!.Delay) - at), result.Arrivals.Error * Speed / 2));
        }

        int covered = trials.Count(trial => trial.Miss <= trial.Reach);
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{covered} covered; miss {trials.Average(t => t.Miss):F2} m; reach {trials.Average(t => t.Reach):F2} m");
        Assert.InRange(covered, 186, 200);
        Assert.InRange(trials.Average(trial => trial.Reach), 0, 2);

        double Draw(double least, double most) => least + ((most - least) * random.NextDouble());
    }

    [Theory]
    [InlineData(0.25, 50e3, "BeyondA")]
    [InlineData(-0.25, 50e3, "BeyondB")]
    [InlineData(0.247, 50e3, "BeyondA")]
    [InlineData(0.23, 50e3, "Burst")]
    [InlineData(0.6, 50e3, "Inconclusive")] // longer than any wave takes
    [InlineData(0.1, -50e3, "Inconclusive")] // a closing valve
    [InlineData(0.1, 0, "Inconclusive")]
    public void Locate_ByHowMuchLaterItReachedB_SaysWhereItCameFrom(double later, double drop, string verdict)
    {
        var random = new Random(2);
        BurstResult result = BurstLocator.Locate(
            Trace(Time, drop, 0.01, random), Trace(Time + later, drop, 0.01, random), Span, 0);
        Assert.Equal(verdict, result.Verdict.ToString());
    }

    [Fact]
    public void Locate_WithASpikeAndCapturesFromDifferentSeconds_KeepsTheDelay()
    {
        var random = new Random(3);
        TimedPressure a = Trace(Time, 50e3, 0.01, random), b = Trace(Time - 0.9, 50e3, 0.01, random) with { Start = 1 };
        a.Pascals[1500] -= 200e3;

        Assert.Equal(-0.1, BurstLocator.Locate(a, b, Span, 0).Arrivals!.Delay, 5e-4);
    }

    /// <summary>A smooth fall that begins at a time, and its echo from a fitting 20 to 60 ms later.</summary>
    private static TimedPressure Trace(double onset, double drop, double fall, Random random, double echo = 0)
    {
        double lag = 0.02 + (0.04 * random.NextDouble());
        double Step(double time) => (1 - Math.Cos(Math.PI * Math.Clamp((time - onset) / fall, 0, 1))) / 2;
        return new(0, Rate, [.. Enumerable.Range(0, 8000).Select(n =>
            Normal.Sample(random, 400e3, 200) - (drop * (Step(n / Rate) + (echo * Step((n / Rate) - lag)))))]);
    }
}
