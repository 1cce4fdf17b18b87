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
    public void Run_WhenFlashIsFull_DropsTheOldestAndSaysSo()
    {
        Site site = new Site(Nightly()).RunUntil(Hour);
        site.Flash.Capacity = 12_000;
        site.Host.OnConnect = () => site.Now < 15 * Day ? LinkFault.NoBroker : LinkFault.None;
        long dropped = site.RunUntil(16 * Day).Host.Health[^1].RecordsDropped;

        Assert.InRange(dropped, 1, 14);
        Assert.Equal(
            Enumerable.Range(0, 16).Skip((int)dropped).Select(day => (long)(day * Day) + (2 * Hour)),
            site.Host.Records);
    }

    [Fact]
    public void Add_BeyondTheQuota_LeavesRoomForTheJournal()
    {
        var flash = new VirtualFlash();
        var journal = new Journal(flash);
        var backlog = new Backlog(flash, journal);
        for (int start = 0; start < 40; start++)
        {
            backlog.Open(start);
            for (int block = 0; block < 13; block++)
            {
                backlog.Add(Topics.Block(Id), new byte[7400]);
            }

            Assert.True(backlog.Close());
        }

        Assert.Equal((15, 25, 25), (backlog.Count, backlog[0].Start, new Journal(flash).RecordsDropped));
    }

    [Fact]
    public void Run_WithARecordDamagedInFlash_DropsItAndSendsTheOthers()
    {
        Site site = new Site(Nightly()).RunUntil(Hour);
        site.Host.OnConnect = () => LinkFault.NoBroker;
        site.RunUntil(2 * Day).Flash.Files[$"r{Midnight + (2 * Hour)}.0"][20] ^= 1;
        site.Host.OnConnect = () => LinkFault.None;

        Assert.Equal(1, site.RunUntil(3 * Day).Host.Health[^1].RecordsDropped);
        Assert.Equal([Day + (2 * Hour), (2 * Day) + (2 * Hour)], site.Host.Records);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Run_WithPowerCutsAtRandomWrites_LosesNoCommittedRecordAndNoSettings(int seed)
    {
        Site site = new Site(Nightly(3)).RunUntil(Hour);
        var random = new Random(seed);
        var committed = new HashSet<long>();
        site.Flash.PowerCut = _ =>
        {
            committed.UnionWith(site.Flash.Files.Where(file => file.Key.EndsWith(".m", StringComparison.Ordinal))
                .Select(file => KeptRecord.Decode(file.Value)?.Start - Midnight).OfType<long>());
            return site.Now < 3 * Day && random.Next(10) == 0 ? random.NextDouble() : null;
        };
        site.Host.Breaks = _ => random.Next(4) == 0;
        for (int day = 1; day <= 5; day++)
        {
            NodeSettings next = Nightly(3);
            next.Revision += day;
            site.Host.Retain(Topics.Settings(Id), next.Encode());
            site.RunUntil(day * Day);
        }

        Assert.Contains(ResetCause.PowerOn, site.Boots.Skip(1));
        Assert.InRange(committed.Count, 6, 15);
        Assert.Equal(committed.Order(), site.Host.Records);
        long[] revisions = [.. site.Host.Health.Select(health => health.SettingsRevision)];
        Assert.Equal(revisions.Order(), revisions);
        Assert.Equal(12, revisions[^1]);
        Assert.DoesNotContain(site.Flash.List(), name => name[0] == KeptRecord.Prefix);
    }

    [Fact]
    public void Save_CutAtEveryByte_LeavesTheOldContent()
    {
        for (int written = 0; written < 17; written++)
        {
            var flash = new VirtualFlash();
            var cell = new FlashCell(flash, "cell");
            Assert.True(cell.Save([1]) && cell.Save([2]));
            flash.PowerCut = _ => (written + 0.5) / 17;
            Assert.Throws<RebootException>(() => cell.Save([3, 3, 3]));
            Assert.Equal([2], new FlashCell(flash, "cell").Content);
        }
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

    public static TheoryData<int> Seeds() => [.. Enumerable.Range(1, 8)];
}
