using PipeLeak.Node.Storage;
using PipeLeak.Node.Tests.Duty;
using PipeLeak.Protocol;
using PipeLeak.Simulation.Board;
using static PipeLeak.Node.Tests.Duty.Site;

namespace PipeLeak.Node.Tests.Storage;

public class FlashTests
{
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

    public static TheoryData<int> Seeds() => [.. Enumerable.Range(1, 8)];
}
