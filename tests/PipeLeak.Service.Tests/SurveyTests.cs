using MQTTnet;
using MQTTnet.Protocol;
using PipeLeak.Acoustics;
using PipeLeak.Protocol;
using PipeLeak.Service.Analysis;
using PipeLeak.Service.Findings;
using PipeLeak.Service.Fleet;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Tests;

public sealed class SurveyTests : IAsyncLifetime
{
    private readonly BareService _service = new();
    private Recorded _recorded = null!;

    private SurveyStore Surveys => _service.Get<SurveyStore>();

    public async ValueTask InitializeAsync()
    {
        _recorded = await Recorded.OnceAsync();
        await _service.Get<SpanStore>().AddAsync(Recorded.Span);
    }

    public ValueTask DisposeAsync() => _service.DisposeAsync();

    [Fact]
    public void Order_TwoVirtualNodesOverMqtt_FindsTheLeak()
    {
        Leak leak = Assert.Single(_recorded.Result.Leaks);

        Assert.Equal(Recorded.LeakAt, leak.DistanceFromA, 0.02);
        Assert.InRange(leak.Uncertainty.Clock, 1e-4, 0.02);
    }

    [Fact]
    public async Task Accept_ReorderedAndRepeatedAcrossARestart_GivesOneFinding()
    {
        Assert.Equal(0, await _service.DeliverAsync("a", [.. _recorded.A[1..].Reverse(), _recorded.A[1]]));
        Assert.Equal(1, await _service.DeliverAsync("b", _recorded.B));
        Assert.False(await AnalyseNextAsync());

        await _service.ReopenAsync();
        Assert.Equal(1, await _service.DeliverAsync("a", [_recorded.A[0]]));
        Assert.True(await AnalyseNextAsync());
        Assert.Equal(1, await _service.DeliverAsync("a", [_recorded.A[0]]));
        Assert.False(await AnalyseNextAsync());

        Finding finding = Assert.Single(await FindingsAsync(Recorded.Span.Id));
        Leak leak = _recorded.Result.Leaks[0];
        Assert.Equal(leak.DistanceFromA, finding.DistanceFromA, 1e-9);
        Assert.InRange(leak.Low, finding.Low - 1e-9, finding.DistanceFromA);
        Assert.InRange(leak.High, finding.DistanceFromA, finding.High + 1e-9);
    }

    [Fact]
    public async Task Accept_CorruptOrUnderAnotherNodesTopic_StoresNothing()
    {
        byte[] corrupt = [.. _recorded.A[0]];
        corrupt[100] ^= 1;

        await _service.DeliverAsync("a", [corrupt, [], new byte[9000]]);
        await _service.DeliverAsync("b", _recorded.A);

        Assert.Empty(await _service.Get<RecordStore>().ReadAsync("a", Recorded.Start));
        Assert.Empty(await _service.Get<RecordStore>().ReadAsync("b", Recorded.Start));
    }

    [Fact]
    public async Task Accept_UnregisteredNode_IsNeitherStoredNorConfirmed()
    {
        await using var empty = new BareService();

        Assert.Equal(0, await empty.DeliverAsync("a", _recorded.A));
        Assert.Empty(await empty.Get<RecordStore>().ReadAsync("a", Recorded.Start));
    }

    [Fact]
    public async Task Receive_CommitFails_ConfirmsOnlyTheRetry()
    {
        await _service.StartAsync();
        await _service.ExecuteAsync(
            """
            CREATE TRIGGER outage BEFORE UPDATE OF completed_at ON records WHEN NEW.node_id = 'a'
            BEGIN SELECT RAISE(ABORT, 'disk full'); END
            """);
        using MqttPeer toA = await _service.ListenAsync(Topics.Stored("a"));
        using MqttPeer toB = await _service.ListenAsync(Topics.Stored("b"));

        // Blocks are committed in order, so once B is confirmed, A's have all been tried.
        await PublishAsync(toA.Client, "a", _recorded.A);
        await PublishAsync(toA.Client, "b", _recorded.B);
        await toB.NextPayloadAsync();
        Assert.Equal(0, toA.Waiting);

        await _service.ExecuteAsync("DROP TRIGGER outage");
        await PublishAsync(toA.Client, "a", _recorded.A);
        Assert.Equal(Recorded.Start, RecordStored.Decode(await toA.NextPayloadAsync(), out _)?.StartSecond);
    }

    [Fact]
    public async Task Analyse_NodesOnTwoSpans_SurveysBoth()
    {
        await _service.Get<SpanStore>().AddAsync(new WatchedSpan("b-a", "b", "a", Recorded.Span.Pipe));
        await DeliverBothAsync();

        Assert.True(await AnalyseNextAsync() && await AnalyseNextAsync());

        Assert.Equal(Recorded.LeakAt, Assert.Single(await FindingsAsync("a-b")).DistanceFromA, 0.02);
        Assert.Equal(100 - Recorded.LeakAt, Assert.Single(await FindingsAsync("b-a")).DistanceFromA, 0.02);
    }

    [Theory]
    [InlineData(LockStates.Pulses, "Node b had no GPS fix")]
    [InlineData(LockStates.Fix, "Node b recorded too few GPS pulses")]
    public async Task Analyse_NoLock_GivesNoPosition(LockStates state, string reason)
    {
        await _service.DeliverAsync("a", _recorded.A);
        await _service.DeliverAsync("b", Recorded.WithLock(_recorded.B, state));

        await AnalyseNextAsync();

        await AssertInconclusiveAsync(reason);
    }

    [Fact]
    public async Task Analyse_BlocksWithDifferentHeaders_SaysTheRecordIsDamaged()
    {
        await _service.DeliverAsync("b", Recorded.WithLock(_recorded.B[..1], LockStates.None));
        await DeliverBothAsync();

        await AnalyseNextAsync();

        await AssertInconclusiveAsync("end B is damaged");
    }

    [Fact]
    public async Task Claim_HolderSilentPastItsLease_PassesToAnotherAndIsStoredOnce()
    {
        await DeliverBothAsync();
        SurveyClaim first = (await Surveys.ClaimAsync())!;
        Assert.Null(await Surveys.ClaimAsync());

        _service.Time.Now += SurveyStore.Lease;
        SurveyClaim second = (await Surveys.ClaimAsync())!;

        Assert.False(await Surveys.CompleteAsync(first, _recorded.Result));
        Assert.True(await Surveys.CompleteAsync(second, _recorded.Result));
        Assert.False(await Surveys.CompleteAsync(second, _recorded.Result));
        Assert.Single(await FindingsAsync(Recorded.Span.Id));
    }

    [Fact]
    public async Task Analyse_EveryEarlierHolderDied_GivesUp()
    {
        await DeliverBothAsync();
        for (int i = 0; i < QueueWorker.MostClaims; i++)
        {
            await Surveys.ClaimAsync();
            _service.Time.Now += SurveyStore.Lease;
        }

        await AnalyseNextAsync();

        await AssertInconclusiveAsync("never finished");
    }

    [Fact]
    public async Task Analyse_SpanCorrectedDuringEveryClaim_StoresOnlyWhatTheLastPipeGives()
    {
        await DeliverBothAsync();
        List<SurveyClaim> outdated = [];
        for (int longer = 1; longer <= 10; longer++)
        {
            outdated.Add((await Surveys.ClaimAsync())!);
            await _service.Get<SpanEditor>().ChangeAsync("a-b", new(Sections: [new(100 + longer, Speed: 1250)]));
        }

        Assert.NotNull(await Surveys.ClaimAsync());
        Assert.False(await Surveys.CompleteAsync(outdated[0], _recorded.Result));
        _service.Time.Now += SurveyStore.Lease;
        await AnalyseNextAsync();

        Assert.Equal(Recorded.LeakAt + 5, Assert.Single(await FindingsAsync("a-b")).DistanceFromA, 0.02);
    }

    private Task<IReadOnlyList<Finding>> FindingsAsync(string spanId) =>
        _service.Get<FindingStore>().ListAsync(new FindingFilter(spanId));

    private Task<bool> AnalyseNextAsync() => _service.Get<SurveyWorker>().WorkOnceAsync(_service.Patience);

    private async Task DeliverBothAsync()
    {
        await _service.DeliverAsync("a", _recorded.A);
        await _service.DeliverAsync("b", _recorded.B);
    }

    private async Task PublishAsync(IMqttClient client, string nodeId, byte[][] messages)
    {
        foreach (byte[] message in messages)
        {
            await client.PublishBinaryAsync(
                Topics.Block(nodeId), message, MqttQualityOfServiceLevel.AtLeastOnce, false, _service.Patience);
        }
    }

    private async Task AssertInconclusiveAsync(string reason)
    {
        SurveyResult result = (await Surveys.FindResultAsync(Recorded.Key))!;
        Assert.Equal(Verdict.Inconclusive, result.Verdict);
        Assert.Contains(reason, result.Reason, StringComparison.Ordinal);
        Assert.Empty(await FindingsAsync(Recorded.Span.Id));
    }
}
