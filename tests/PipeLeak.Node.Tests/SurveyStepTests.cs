using PipeLeak.Protocol;
using PipeLeak.Records;

namespace PipeLeak.Node.Tests;

public class SurveyStepTests
{
    [Fact]
    public void Plan_ForEveryBand_KeepsThirtySecondsWithinTheBudget()
    {
        for (int high = Band.Lowest + 1; high <= Band.Highest; high++)
        {
            var plan = new RecordPlan(new SurveyCommand(0, 30, new Band(Band.Lowest, high)));
            Assert.InRange(plan.RunCount * SampleFormat.RunSize(plan.Bits), 30_000, 95_000);
        }
    }

    [Theory]
    [InlineData(11)]
    [InlineData(3400)]
    [InlineData(4800)]
    public void Step_ForTheLongestRecord_PublishesBlocksOfTwoToEightKilobytes(int high)
    {
        var bench = new Bench(traits: new() { SentenceDelay = 0.03, CrystalError = 50e-6 });
        NodeRecord record = bench.Survey(SurveyCommand.MaxDuration, new Band(10, high));

        Assert.Equal(SurveyCommand.MaxDuration + 1, record.Pulses.Count);
        Assert.All(bench.Published, message => Assert.InRange(message.Length, 2048, 8192));
    }

    [Theory]
    [InlineData(-100)]
    [InlineData(100_000)]
    public void Step_IgnoresASurveyOutOfReach(long offset)
    {
        var bench = new Bench();
        Assert.False(bench.Command(1, Band.Wide, Bench.Start + offset));
        Assert.Empty(bench.Published);
    }

    [Fact]
    public void Step_AfterARepeatedCommand_SurveysAgain()
    {
        var bench = new Bench(Bench.Signal(9, time => 0.2 * double.CosPi(600 * time)));
        bench.Survey(2, Band.Wide);
        Assert.False(bench.Command(2, Band.Wide));

        NodeRecord second = bench.Survey(1, new Band(20, 400), Bench.Start + 8);
        Assert.Equal(0.2, Bench.Tone(second, 300).Magnitude, tolerance: 0.003);
    }
}
