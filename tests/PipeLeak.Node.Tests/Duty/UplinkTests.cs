using PipeLeak.Node.Setup;
using PipeLeak.Node.Storage;
using PipeLeak.Node.Uplink;
using PipeLeak.Protocol;
using PipeLeak.Simulation.Board;
using static PipeLeak.Node.Tests.Duty.Site;

namespace PipeLeak.Node.Tests.Duty;

public class UplinkTests
{
    [Fact]
    public void Run_WhenTheLinkBreaksMidRecord_ResumesAtThatBlock()
    {
        var site = new Site(Nightly());
        int breaks = 0;
        site.Host.Breaks = block => block.Index == 1 && breaks++ == 0;
        site.Host.Order(30, duration: 20);
        NodeHealth health = site.RunUntil(Hour).Host.Health[^1];

        Assert.Equal(Enumerable.Range(0, site.Host.Blocks[0].Count), site.Host.Blocks.Select(block => block.Index));
        Assert.Equal((1, LinkFault.Lost, 0), (health.LinkFailures, health.LastLinkFault, health.Backlog));
    }

    [Fact]
    public void Run_ThroughAWeekWithoutNetwork_BacksOffAndThenDeliversEveryNight()
    {
        Site site = new Site(Nightly()).RunUntil(Hour);
        site.Host.OnConnect = () => site.Now < 7 * Day ? LinkFault.NoNetwork : LinkFault.None;
        site.RunUntil(8 * Day);

        Assert.Equal(8, site.Host.Records.Length);
        Assert.InRange(site.Host.ConnectTimes.Count(time => time is > 6 * Day and < 7 * Day), 1, 3);
        Assert.Equal((LinkFault.NoNetwork, 0), (site.Host.Health[^1].LastLinkFault, site.Host.Health[^1].Backlog));
    }

    [Fact]
    public void Run_WhileTheHostDoesNotConfirm_KeepsTheRecords()
    {
        var site = new Site(Nightly());
        site.Host.Confirms = false;
        Assert.Equal(3, site.RunUntil(3 * Day).Host.Health[^1].Backlog);

        site.Host.Confirms = true;
        NodeHealth health = site.RunUntil(4 * Day).Host.Health[^1];
        Assert.Equal((0, 0), (health.Backlog, health.RecordsDropped));
    }

    [Fact]
    public void Run_WhenConnectingHangs_IsRebootedSparesItsBatteryAndLosesNoRecord()
    {
        Site site = new Site(Nightly()).RunUntil(Hour);
        site.Host.OnConnect = () =>
        {
            site.Pause(site.Now < 2 * Day ? int.MaxValue : 0);
            return LinkFault.None;
        };
        site.RunUntil(3 * Day);

        Assert.Equal(3, site.Host.Records.Length);
        Assert.Equal(site.Boots.Count(cause => cause == ResetCause.Watchdog), site.Host.Health[^1].Restarts);
        Assert.InRange(site.Host.Health[^1].Restarts, 2, 12);
    }

    [Fact]
    public void Run_WhenEveryBootBrownsOut_RestsLongerEachTime()
    {
        Site site = new Site(Nightly()).RunUntil(Hour);
        site.Host.OnConnect = () => throw new RebootException(ResetCause.BrownOut);
        site.CloseSwitch();
        Assert.InRange(site.RunUntil(2 * Day).Boots.Count, 5, 50);
    }

    [Fact]
    public void Await_AmongOtherMessages_HoldsTheLatestOfThemInOrder()
    {
        var site = new Site();
        var connection = new Connection(site.Host, site, new Provisioning { Id = Id }, new Journal(site.Flash));
        for (byte n = 0; n < 40; n++)
        {
            site.Host.Send(Topics.Stored(Id), [n]);
        }

        site.Host.Send(Topics.Probe("partner"), [99]);
        Assert.Equal([99], connection.Await(Topics.Probe("partner"), 10_000));
        Assert.Equal(
            Enumerable.Range(40 - Connection.MaxHeld, Connection.MaxHeld),
            Enumerable.Range(0, Connection.MaxHeld).Select(n => (int)connection.Receive(0, out _)![0]));
    }
}
