using MQTTnet;
using MQTTnet.Protocol;
using PipeLeak.Acoustics;
using PipeLeak.Protocol;
using PipeLeak.Service.Analysis;
using PipeLeak.Service.Findings;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Tests;

public sealed class SurveyTests : IAsyncLifetime
{
    private readonly Bench _bench = new();
    private Recorded _recorded = null!;

    private SurveyStore Surveys => _bench.Get<SurveyStore>();

    public async ValueTask InitializeAsync()
    {
        _recorded = await Recorded.OnceAsync();
        await _bench.Get<FleetStore>().AddSpanAsync(Recorded.Span);
    }

    public ValueTask DisposeAsync() => _bench.DisposeAsync();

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
        Assert.Equal(0, await _bench.DeliverAsync("a", [.. _recorded.A[1..].Reverse(), _recorded.A[1]]));
        Assert.Equal(1, await _bench.DeliverAsync("b", _recorded.B));
        Assert.False(await AnalyseNextAsync());

        await _bench.ReopenAsync();
        Assert.Equal(1, await _bench.DeliverAsync("a", [_recorded.A[0]]));
        Assert.True(await AnalyseNextAsync());
        Assert.Equal(1, await _bench.DeliverAsync("a", [_recorded.A[0]]));
        Assert.False(await AnalyseNextAsync());

        Finding finding = Assert.Single(await Surveys.FindingsAsync(Recorded.Span.Id));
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

        await _bench.DeliverAsync("a", [corrupt, [], new byte[9000]]);
        await _bench.DeliverAsync("b", _recorded.A);

        Assert.Empty(await _bench.Get<RecordStore>().ReadAsync("a", Recorded.Start));
        Assert.Empty(await _bench.Get<RecordStore>().ReadAsync("b", Recorded.Start));
    }

    [Fact]
    public async Task Accept_UnregisteredNode_IsNeitherStoredNorConfirmed()
    {
        await using var empty = new Bench();

        Assert.Equal(0, await empty.DeliverAsync("a", _recorded.A));
        Assert.Empty(await empty.Get<RecordStore>().ReadAsync("a", Recorded.Start));
    }

    [Fact]
    public async Task Receive_CommitFails_ConfirmsOnlyTheRetry()
    {
        await _bench.StartAsync();
        await _bench.ExecuteAsync(
            """
            CREATE TRIGGER outage BEFORE UPDATE OF completed_at ON records WHEN NEW.node_id = 'a'
            BEGIN SELECT RAISE(ABORT, 'disk full'); END
            """);
        var (client, toA) = await _bench.ListenAsync(Topics.Stored("a"));
        var (_, toB) = await _bench.ListenAsync(Topics.Stored("b"));

        // Blocks are committed in order, so once B is confirmed, A's have all been tried.
        await PublishAsync(client, "a", _recorded.A);
        await PublishAsync(client, "b", _recorded.B);
        await toB.ReadAsync(_bench.Patience);
        Assert.False(toA.TryRead(out _));

        await _bench.ExecuteAsync("DROP TRIGGER outage");
        await PublishAsync(client, "a", _recorded.A);
        Assert.Equal(Recorded.Start, RecordStored.Decode(await toA.ReadAsync(_bench.Patience), out _)?.StartSecond);
    }

    [Fact]
    public async Task Analyse_NodesOnTwoSpans_SurveysBoth()
    {
        await _bench.Get<FleetStore>().AddSpanAsync(new WatchedSpan("b-a", "b", "a", Recorded.Span.Pipe));
        await DeliverBothAsync();

        Assert.True(await AnalyseNextAsync() && await AnalyseNextAsync());

        Assert.Equal(Recorded.LeakAt, Assert.Single(await Surveys.FindingsAsync("a-b")).DistanceFromA, 0.02);
        Assert.Equal(100 - Recorded.LeakAt, Assert.Single(await Surveys.FindingsAsync("b-a")).DistanceFromA, 0.02);
    }

    [Theory]
    [InlineData(LockStates.Pulses, "Node b had no GPS fix")]
    [InlineData(LockStates.Fix, "Node b recorded too few GPS pulses")]
    public async Task Analyse_NoLock_GivesNoPosition(LockStates state, string reason)
    {
        await _bench.DeliverAsync("a", _recorded.A);
        await _bench.DeliverAsync("b", Recorded.WithLock(_recorded.B, state));

        await AnalyseNextAsync();

        await AssertInconclusiveAsync(reason);
    }

    [Fact]
    public async Task Analyse_BlocksWithDifferentHeaders_SaysTheRecordIsDamaged()
    {
        await _bench.DeliverAsync("b", Recorded.WithLock(_recorded.B[..1], LockStates.None));
        await DeliverBothAsync();

        await AnalyseNextAsync();

        await AssertInconclusiveAsync("end B is damaged");
    }

    [Fact]
    public async Task Claim_HolderSilentPastItsLease_PassesToAnotherAndIsStoredOnce()
    {
        await DeliverBothAsync();
        Claim first = (await Surveys.ClaimAsync())!;
        Assert.Null(await Surveys.ClaimAsync());

        _bench.Time.Now += SurveyStore.Lease;
        Claim second = (await Surveys.ClaimAsync())!;

        Assert.False(await Surveys.CompleteAsync(first, _recorded.Result));
        Assert.True(await Surveys.CompleteAsync(second, _recorded.Result));
        Assert.False(await Surveys.CompleteAsync(second, _recorded.Result));
        Assert.Single(await Surveys.FindingsAsync(Recorded.Span.Id));
    }

    [Fact]
    public async Task Analyse_EveryEarlierHolderDied_GivesUp()
    {
        await DeliverBothAsync();
        for (int i = 0; i < SurveyWorker.MostClaims; i++)
        {
            await Surveys.ClaimAsync();
            _bench.Time.Now += SurveyStore.Lease;
        }

        await AnalyseNextAsync();

        await AssertInconclusiveAsync("never finished");
    }

    private Task<bool> AnalyseNextAsync() => _bench.Get<SurveyWorker>().AnalyseNextAsync();

    private async Task DeliverBothAsync()
    {
        await _bench.DeliverAsync("a", _recorded.A);
        await _bench.DeliverAsync("b", _recorded.B);
    }

    private async Task PublishAsync(IMqttClient client, string nodeId, byte[][] messages)
    {
        foreach (byte[] message in messages)
        {
            await client.PublishBinaryAsync(
                Topics.Block(nodeId), message, MqttQualityOfServiceLevel.AtLeastOnce, false, _bench.Patience);
        }
    }

    private async Task AssertInconclusiveAsync(string reason)
    {
        SurveyResult result = (await Surveys.FindResultAsync(Recorded.Key))!;
        Assert.Equal(Verdict.Inconclusive, result.Verdict);
        Assert.Contains(reason, result.Reason, StringComparison.Ordinal);
        Assert.Empty(await Surveys.FindingsAsync(Recorded.Span.Id));
    }
}
