using PipeLeak.Protocol;
using PipeLeak.Service.Analysis;
using PipeLeak.Service.Messaging;
using PipeLeak.Service.Storage;
using PipeLeak.Service.Tests.Servers;

namespace PipeLeak.Service.Tests.Delivery;

public sealed class IntakeTests
{
    public static TheoryData<Engine> Engines => [Engine.Sqlite, Engine.Postgres];

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Accept_ShuffledAndRepeatedAllAtOnce_StoresEachBlockOnce(Engine engine)
    {
        Recorded recorded = await Recorded.OnceAsync();
        await using Bench bench = await WithSpanAsync(engine);
        byte[][] arrivals = [.. recorded.A, .. recorded.A, .. recorded.A];
        new Random(1).Shuffle(arrivals);

        int[] confirmations = await Task.WhenAll(arrivals.Select(message => bench.DeliverAsync("a", [message])));

        Assert.Contains(1, confirmations);
        Assert.Equal(recorded.A, await bench.Get<RecordStore>().ReadAsync("a", Recorded.Start));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Accept_PartnerDaysLate_IsStillAnalysed(Engine engine)
    {
        Recorded recorded = await Recorded.OnceAsync();
        await using Bench bench = await WithSpanAsync(engine);
        await bench.DeliverAsync("a", recorded.A);
        Assert.False(await bench.Get<SurveyWorker>().AnalyseNextAsync());

        bench.Time.Now += TimeSpan.FromDays(3);
        await bench.DeliverAsync("b", recorded.B);

        Assert.True(await bench.Get<SurveyWorker>().AnalyseNextAsync());
        Assert.Single((await bench.Get<SurveyStore>().FindResultAsync(Recorded.Key))!.Leaks);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Accept_RecordsThatNeverComplete_KeepsOnlyTheLatest(Engine engine)
    {
        Recorded recorded = await Recorded.OnceAsync();
        await using Bench bench = await WithSpanAsync(engine);
        await bench.DeliverAsync("a", recorded.A);

        for (int i = 1; i <= 2 * BlockTables.MostIncomplete; i++)
        {
            await bench.DeliverAsync("a", Relabelled.From(recorded.A[..1], "a", Recorded.Start + i).Messages);
        }

        Assert.Equal(recorded.A, await bench.Get<RecordStore>().ReadAsync("a", Recorded.Start));
        Assert.Empty(await bench.Get<RecordStore>().ReadAsync("a", Recorded.Start + BlockTables.MostIncomplete));
        Assert.Equal(recorded.A.Length + BlockTables.MostIncomplete, await bench.ExecuteAsync("DELETE FROM blocks"));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Accept_PressureCapture_IsConfirmedWhenWhole(Engine engine)
    {
        await using Bench bench = await WithSpanAsync(engine);
        var timing = new RecordTiming(LockStates.Locked, 1e-6, []);
        var header = new PressureHeader("a", new PressureCommand(Recorded.Start, 2), timing, new Calibration());
        byte[][] capture = [.. Enumerable.Range(0, 2)
            .Select(i => new PressureBlock(header, i, 2, [], new byte[4000]).Encode(new byte[Envelope.MaxSize]))];

        Assert.Null(await bench.Get<Inbox>().AcceptAsync(Topics.Pressure("a"), new(capture[1])));
        Reply? reply = await bench.Get<Inbox>().AcceptAsync(Topics.Pressure("a"), new(capture[0]));

        Assert.Equal(Topics.Stored("a"), reply?.Topic);
        Assert.Equal(Recorded.Start, RecordStored.Decode(reply!.Message, out _)?.StartSecond);
        Assert.Equal(capture, await bench.Get<CaptureStore>().ReadAsync("a", Recorded.Start));
    }

    [Fact]
    public async Task Accept_UnknownVersionOversizedOrOfAnotherCount_IsRefusedAndCounted()
    {
        Recorded recorded = await Recorded.OnceAsync();
        await using Bench bench = await WithSpanAsync(Engine.Sqlite);
        RecordBlock second = RecordBlock.Decode(recorded.A[1], out _)!;
        byte[] miscounted = new RecordBlock(second.Header, 1, 2, second.Pulses, second.Runs).Encode();
        byte[] newer = [.. recorded.A[1]];
        newer[2] = Envelope.Version + 1;
        BitConverter.GetBytes(Envelope.Checksum(newer, newer.Length - 4)).CopyTo(newer, newer.Length - 4);

        Assert.Equal(0, await bench.DeliverAsync("a", [recorded.A[0], newer, new byte[1 << 20], miscounted]));

        Assert.Equal(3, bench.Get<Refusals>().Count);
        Assert.Single(await bench.Get<RecordStore>().ReadAsync("a", Recorded.Start));
    }

    [Fact]
    public async Task Accept_OneNodeFloods_RefusesItAloneAndServesItsPartner()
    {
        Recorded recorded = await Recorded.OnceAsync();
        await using Bench bench = await WithSpanAsync(Engine.Sqlite);

        Task flood = Task.WhenAll(
            Enumerable.Range(0, 10 * Inbox.Burst).Select(_ => bench.DeliverAsync("a", recorded.A[..1])));

        Assert.Equal(1, await bench.DeliverAsync("b", recorded.B));
        await flood;
        Assert.InRange(bench.Get<Refusals>().Count, 8 * Inbox.Burst, 9 * Inbox.Burst);
    }

    private static async Task<Bench> WithSpanAsync(Engine engine)
    {
        Bench bench = await Bench.OnAsync(engine);
        await bench.Get<FleetStore>().AddSpanAsync(Recorded.Span);
        return bench;
    }
}
