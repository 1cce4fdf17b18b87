using PipeLeak.Protocol;
using PipeLeak.Records;

namespace PipeLeak.Node.Tests;

public class LeakNodeTests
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

    [Fact]
    public void Step_OffersARecordUntilItIsConfirmed()
    {
        var bench = new Bench { LinkIsUp = false };
        Assert.Equal(Outcome.UploadFailed, bench.Command(1, Band.Wide));

        bench.LinkIsUp = true;
        Assert.Equal(Outcome.Uploaded, bench.Node.Step());
        Assert.Equal(Outcome.Idle, bench.Send(Topics.Stored(Bench.Id), new RecordStored(Bench.Start + 1).Encode()));
        Assert.Equal(Outcome.Uploaded, bench.Node.Step());
        Assert.Equal(Outcome.Confirmed, bench.Send(Topics.Stored(Bench.Id), new RecordStored(Bench.Start).Encode()));
        Assert.Equal(Outcome.Idle, bench.Node.Step());

        Assert.Equal(2, bench.Published.Count);
        Assert.Equal(bench.Published[0], bench.Published[1]);
    }

    [Theory]
    [InlineData(-100)]
    [InlineData(100_000)]
    public void Step_IgnoresASurveyOutOfReach(long offset)
    {
        var bench = new Bench();
        Assert.Equal(Outcome.OutOfReach, bench.Command(1, Band.Wide, Bench.Start + offset));
        Assert.Empty(bench.Published);
    }

    [Fact]
    public void Step_AfterGarbageAndARepeatedCommand_SurveysAgain()
    {
        var bench = new Bench(Bench.Signal(9, time => 0.2 * double.CosPi(600 * time)));
        Assert.Equal(Outcome.Refused, bench.Send(Topics.Survey(Bench.Id), [1, 2, 3]));
        bench.Survey(2, Band.Wide);
        Assert.Equal(Outcome.OutOfReach, bench.Command(2, Band.Wide));

        NodeRecord second = bench.Survey(1, new Band(20, 400), Bench.Start + 8);
        Assert.Equal(0.2, Bench.Tone(second, 300).Magnitude, tolerance: 0.003);
    }
}
