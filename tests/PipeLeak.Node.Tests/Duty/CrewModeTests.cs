using PipeLeak.Protocol;
using static PipeLeak.Node.Tests.Duty.Site;

namespace PipeLeak.Node.Tests.Duty;

public class CrewModeTests
{
    private static readonly NodeSettings TenMinutes = new() { CrewMinutes = 10 };

    [Fact]
    public void Run_WokenByTheSwitch_SurveysOnCommandAndFallsBackAfterTheLast()
    {
        Site site = new Site(TenMinutes).RunUntil(Hour);
        site.Host.Health.Clear();
        site.CloseSwitch();
        site.Host.Order(Hour + 310, at: Hour + 300);
        site.RunUntil(2 * Hour);

        Assert.Equal([Hour + 310], site.Host.Records);
        List<NodeHealth> health = site.Host.Health;
        Assert.Equal((NodeMode.Crew, ResetCause.Switch), (health[0].Mode, health[0].ResetCause));
        Assert.Contains(health, report => report.NextSurvey == Midnight + Hour + 310);
        Assert.All(health.Zip(health.Skip(1)), pair => Assert.InRange(pair.Second.Second - pair.First.Second, 0, 35));
        Assert.Equal(NodeMode.Asleep, health[^1].Mode);
        Assert.InRange(health[^1].Second - Midnight - Hour, 900, 915);
    }

    [Fact]
    public void Run_BookedTheNightBefore_IsAwakeForTheBookingOnly()
    {
        Site site = new Site(Nightly()) { SleepRate = _ => 1.05 }.RunUntil(Hour);
        site.Host.Health.Clear();
        site.Host.Retain(Topics.Crew(Id), new CrewCommand(Midnight + (9 * Hour), Midnight + (10 * Hour)).Encode());
        site.RunUntil(2 * Day);

        long[] awake = [.. site.Host.Health.Where(h => h.Mode == NodeMode.Crew).Select(h => h.Second - Midnight)];
        Assert.InRange(awake[0], 9 * Hour, (9 * Hour) + 10);
        Assert.InRange(awake[^1], (10 * Hour) - 35, 10 * Hour);
    }

    [Fact]
    public void Run_Dismissed_SleepsAtOnceAndCanBeWokenAgain()
    {
        var site = new Site(TenMinutes);
        byte[] dismissal = new CrewCommand(Midnight + 100, Midnight + 100).Encode();
        site.Host.Send(Topics.Crew(Id), dismissal, at: 100);
        Assert.InRange(site.RunUntil(Hour).AwakeSeconds, 100, 110);

        site.Host.Retain(Topics.Crew(Id), dismissal);
        site.CloseSwitch();
        Assert.InRange(site.RunUntil(2 * Hour).AwakeSeconds, 700, 730);
    }

    [Fact]
    public void Run_OnALowBattery_RefusesABookingAndCutsItsStayShort()
    {
        var site = new Site(TenMinutes) { Traits = new() { Battery = 2.9 } };
        site.Host.Retain(Topics.Crew(Id), new CrewCommand(Midnight, Midnight + Hour).Encode());
        NodeHealth health = site.RunUntil(2 * Hour).Host.Health[^1];

        Assert.InRange(site.AwakeSeconds, 300, 320);
        Assert.True(health.BatteryIsLow);
        Assert.Equal(2.9, health.Battery, 0.01);
        Assert.Equal(400e3, health.StaticPressure, 1e3);
        Assert.Equal(Refusal.LowBattery, Assert.Single(health.Refused).Cause);
    }

    [Theory]
    [InlineData(-5, Refusal.TooLate)]
    [InlineData(205, Refusal.Busy)]
    [InlineData(30 * Day, Refusal.TooEarly)]
    public void Run_GivenASurveyThatItCannotDo_SaysWhy(long start, Refusal cause)
    {
        var site = new Site(TenMinutes);
        site.Host.Order(200, duration: 5);
        site.Host.Order(start);
        RefusedCommand refused = Assert.Single(site.RunUntil(Hour).Host.Health[^1].Refused);

        Assert.Equal((MessageKind.Survey, Midnight + start, cause), (refused.Kind, refused.Subject, refused.Cause));
        Assert.Equal([200], site.Host.Records);
    }

    [Fact]
    public void Run_GivenMoreOrdersThanItHolds_KeepsTheFirstEightAndListsTheLastRefusals()
    {
        var site = new Site(TenMinutes);
        for (int n = 20; n > 0; n--)
        {
            site.Host.Order(n * 1000);
        }

        site.RunUntil(Day);
        Assert.Equal(Enumerable.Range(13, 8).Select(n => n * 1000L), site.Host.Records);
        Assert.Equal([4000, 3000, 2000, 1000], site.Host.Health[^1].Refused.Select(r => r.Subject - Midnight));
    }

    [Fact]
    public void Run_ToldToCapturePressure_DoesSoOnlyInCrewMode()
    {
        var site = new Site(TenMinutes);
        site.Host.Send(Topics.Capture(Id), new PressureCommand(Midnight + 100, 2).Encode());
        site.Host.Send(Topics.Capture(Id), new PressureCommand(Midnight + (2 * Day), 2).Encode(), at: Hour);
        site.RunUntil(2 * Day);

        Assert.Contains(Topics.Pressure(Id), site.Host.PublishedTopics);
        Assert.Equal(Refusal.CannotCapture, Assert.Single(site.Host.Health[^1].Refused).Cause);
    }

    [Fact]
    public void Run_WhenI2sRecordsOnlyZeros_SaysSoInItsHealth()
    {
        Site site = new Site(Nightly()) { Traits = new() { RecordsZeros = true } }.RunUntil(Day);
        Assert.Equal(SensorFaults.OnlyZeros, site.Host.Health[^1].SensorFaults);
    }

    [Fact]
    public void Run_GivenDamagedSettings_KeepsTheOldAndSaysWhy()
    {
        Site site = new Site(Nightly()).RunUntil(Hour);
        site.Host.Retain(Topics.Settings(Id), new NodeSettings { Revision = 8 }.Encode()[..^1]);
        NodeHealth health = site.RunUntil(2 * Day).Host.Health[^1];

        Assert.Equal((7, 2), (health.SettingsRevision, site.Host.Records.Length));
        Assert.Equal(Refusal.Truncated, Assert.Single(health.Refused).Cause);
    }
}
