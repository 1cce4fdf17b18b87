using PipeLeak.Protocol;
using static PipeLeak.Node.Tests.Duty.Site;

namespace PipeLeak.Node.Tests.Duty;

public class ScheduleTests
{
    [Theory]
    [InlineData(0.94)]
    [InlineData(1.0)]
    [InlineData(1.06)]
    public void Run_OnASleepClockThatIsOffAndWanders_RecordsEveryNightOnTheAgreedSecond(double rate)
    {
        var site = new Site(Nightly(2)) { SleepRate = time => rate * (1 + (0.008 * Math.Sin(time / 20_000))) };
        site.RunUntil(4 * Day);

        Assert.Equal(
            Enumerable.Range(0, 8).Select(n => (long)((n / 2 * Day) + (2 * Hour) + (n % 2 * 1800))), site.Host.Records);
        Assert.All(site.Host.Blocks, block => Assert.Equal(LockStates.Locked, block.Header.Timing.Lock));
        Assert.InRange(site.AwakeSeconds / 8, 10, 150);
    }

    [Fact]
    public void Run_ForAHundredNights_NeitherStopsNorFillsFlash()
    {
        Site site = new Site(Nightly()) { SleepRate = _ => 1.03 }.RunUntil(100 * Day);

        Assert.Equal(100, site.Host.Records.Length);
        Assert.InRange(site.Host.ConnectTimes.Count, 100, 102);
        Assert.InRange(site.Boots.Count, 100, 3 * 101);
        Assert.InRange(site.Flash.Files.Count, 1, 6);
        Assert.Equal(0, site.Host.Health[^1].Restarts);
        TestContext.Current.TestOutputHelper!.WriteLine($"{site.Boots.Count} boots, {site.AwakeSeconds:F0} s awake");
    }

    [Fact]
    public void Run_WithoutAFix_SaysSoAndStillSleeps()
    {
        Site site = new Site(Nightly()) { Traits = new() { HasFix = false } }.RunUntil(2 * Day);

        Assert.Equal(2, site.Host.Records.Length);
        Assert.All(site.Host.Blocks, block => Assert.False(block.Header.Timing.Lock.HasFlag(LockStates.Fix)));
        Assert.All(site.Host.Health, health => Assert.False(health.HasFix));
        Assert.InRange(site.AwakeSeconds, 0, 1500);
    }

    [Fact]
    public void Run_WithoutSettings_ChecksInHourlyAndCarriesOutAQueuedOrderOnce()
    {
        Site site = new Site().RunUntil(Hour);
        site.Host.Order(5 * Hour);
        site.Host.Order(5 * Hour);
        site.RunUntil(8 * Hour);

        Assert.Equal(5 * Hour, Assert.Single(site.Host.Blocks).Header.Survey.StartSecond - Midnight);
        Assert.InRange(site.Host.ConnectTimes.Count, 8, 10);
        Assert.Empty(site.Host.Health[^1].Refused);
    }

    [Fact]
    public void Run_BeforeSleeping_SaysWhenItWillBeBack()
    {
        NodeSettings settings = Nightly();
        settings.Partners = ["left", "right"];
        Site site = new Site(settings).RunUntil(Hour);

        NodeHealth last = site.Host.Health[^1];
        Assert.Equal((NodeMode.Asleep, 7, -71), (last.Mode, last.SettingsRevision, last.SignalStrength));
        Assert.Equal((Midnight + (2 * Hour), Midnight + (2 * Hour)), (last.ModeUntil, last.NextSurvey));
        Assert.Contains(Topics.Probe("right"), site.Host.Subscriptions);
    }
}
