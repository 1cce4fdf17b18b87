using Dapper;
using MQTTnet;
using PipeLeak.Pipes;
using PipeLeak.Protocol;
using PipeLeak.Service.Outbox;
using PipeLeak.Service.Security;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Tests;

/// <summary>What holds on either broker, with the spans a-b and b-findings.</summary>
public abstract class BrokerRulesTests : IAsyncLifetime
{
    /// <summary>The node whose topics come nearest to the backends'.</summary>
    private const string Namesake = "findings";

    private readonly Dictionary<string, string> _passwords = [];
    private readonly List<MqttPeer> _peers = [];

    private protected Site Site { get; private set; } = null!;

    private protected string Backend => BrokerRules.KeyPrefix + Site.ReaderKey.Id;

    private protected abstract int Port { get; }

    public virtual async ValueTask InitializeAsync()
    {
        Site = await Site.StartAsync();
        var pipe = new PipeSpan(new Section(100, 1250));
        await Site.Get<SpanStore>().AddAsync(new WatchedSpan("a-b", "a", "b", pipe));
        await Site.Get<SpanStore>().AddAsync(new WatchedSpan("b-f", "b", Namesake, pipe));
        _passwords[Backend] = Site.ReaderKey.Key;
        foreach (string node in new[] { "a", "b", Namesake })
        {
            _passwords[node] = await Site.Get<NodeCredentials>().IssueAsync(node);
        }
    }

    public virtual async ValueTask DisposeAsync()
    {
        _peers.ForEach(peer => peer.Dispose());
        await Site.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    [Fact]
    public async Task Connect_WithoutOwnPassword_IsRefused()
    {
        Assert.False(await Peer().ConnectAsync(As("a").WithCredentials((IMqttClientCredentialsProvider)null!)));
        Assert.False(await Peer().ConnectAsync(MqttPeer.As("a", _passwords["b"], Port)));
        Assert.False(await Peer().ConnectAsync(MqttPeer.As("stranger", _passwords["a"], Port)));
        Assert.False(await Peer().ConnectAsync(MqttPeer.As(BrokerRules.ServiceUser, _passwords["a"], Port)));
    }

    [Fact]
    public async Task Publish_Readings_TakesAnOperatorsKey()
    {
        IssuedKey key = await Site.Get<ApiKeys>().AddAsync("scada", Role.Operator);
        string scada = BrokerRules.KeyPrefix + key.Id, root = BrokerRules.ReadingsRoot;
        _passwords[scada] = key.Key;
        await ApplyAsync();
        MqttPeer service = await JoinAsync(AsService().WithClientId("pipeleak.readings"));
        await service.SubscribeAsync($"{root}#", Topics.Health("a"));

        await (await JoinAsync(As(Backend))).PublishAsync($"{root}reader");
        await (await JoinAsync(As("a"))).PublishAsync($"{root}node");
        await (await JoinAsync(As(scada))).PublishAsync(Topics.Health("a"), $"{root}trunk");
        Assert.Equal($"{root}trunk", await service.NextAsync());
    }

    [Fact]
    public async Task Connect_WithAnothersClientId_LeavesItsSessionAlone()
    {
        MqttPeer a = await JoinAsync(As("a"));
        await a.SubscribeAsync(Topics.Survey("a"));
        await Peer().ConnectAsync(As("b").WithClientId("a"));
        await Peer().ConnectAsync(As(Backend).WithClientId("a"));
        await (await JoinAsync(AsService())).PublishAsync(Topics.Survey("a"));
        Assert.Equal(Topics.Survey("a"), await a.NextAsync());
    }

    [Fact]
    public async Task Publish_OnAnothersTopic_ReachesNobody()
    {
        MqttPeer service = await JoinAsync(AsService());
        await service.SubscribeAsync("pipeleak/v1/+/block", "pipeleak/v1/+/survey", Courier.Topic);
        await (await JoinAsync(As(Backend))).PublishAsync(Courier.Topic, Topics.Survey("a"));
        MqttPeer leaving = await JoinAsync(As("b").WithWillTopic(Topics.Block("a")).WithWillRetain());
        leaving.Dispose();
        MqttPeer node = await JoinAsync(As(Namesake));
        await node.Client.PublishBinaryAsync(Topics.Block("a"), [1], retain: true, cancellationToken: Site.Patience);
        await node.PublishAsync(
            Topics.Block("b"), Topics.Survey(Namesake), Courier.Topic, Topics.Block(Namesake));
        Assert.Equal(Topics.Block(Namesake), await service.NextAsync());
    }

    [Theory]
    [InlineData("a", "pipeleak/v1/a/survey")]
    [InlineData("a", "pipeleak/v1/b/probe")]
    [InlineData(null, Courier.Topic)]
    public async Task Subscribe_ToEverything_GetsOnlyItsOwn(string? node, string own)
    {
        string[] others = [Topics.Probe(Namesake), Topics.Stored("b"), Topics.Spectra("b"), Topics.Stored(Namesake)];
        MqttPeer reader = await JoinAsync(As(node ?? Backend));
        await reader.SubscribeAsync(["#", "pipeleak/v1/+/probe", "pipeleak/v1/findings/#", .. others, own]);
        await (await JoinAsync(AsService())).PublishAsync([.. others, own]);
        Assert.Equal(own, await reader.NextAsync());
    }

    [Fact]
    public async Task Probe_OfARetiredSpan_IsWithheld()
    {
        MqttPeer b = await JoinAsync(As("b")), a = await JoinAsync(As("a")), other = await JoinAsync(As(Namesake));
        await b.SubscribeAsync(Topics.Probe("a"), Topics.Probe(Namesake));
        await a.PublishAsync(Topics.Probe("a"));
        Assert.Equal(Topics.Probe("a"), await b.NextAsync());

        await Site.Get<Database>().WriteAsync(
            connection => connection.ExecuteAsync("UPDATE spans SET retired_at = 1 WHERE id = 'a-b'"));
        await ApplyAsync();
        await a.PublishAsync(Topics.Probe("a"));
        await other.PublishAsync(Topics.Probe(Namesake));
        Assert.Equal(Topics.Probe(Namesake), await b.NextAsync());
    }

    [Fact]
    public async Task Revoke_DisconnectsThoseAlone()
    {
        MqttPeer a = await JoinAsync(As("a")), b = await JoinAsync(As("b")), backend = await JoinAsync(As(Backend));
        await Site.Get<NodeCredentials>().RevokeAsync("a");
        await Site.Get<ApiKeys>().RevokeAsync(Site.ReaderKey.Id);
        await ApplyAsync();
        await Site.WaitUntilAsync(() => Task.FromResult(!a.Client.IsConnected && !backend.Client.IsConnected));
        Assert.False(await Peer().ConnectAsync(As("a")));
        await b.Client.PingAsync(Site.Patience);
    }

    [Fact]
    public async Task Publish_OverTheLimit_EndsTheConnection()
    {
        MqttPeer a = await JoinAsync(As("a"));
        await a.Client.PublishBinaryAsync(Topics.Probe("a"), new byte[60_000], cancellationToken: Site.Patience);
        await a.Client.PingAsync(Site.Patience);

        Exception? failure = await Record.ExceptionAsync(() => a.Client.PublishBinaryAsync(
            Topics.Probe("a"), new byte[70_000], MQTTnet.Protocol.MqttQualityOfServiceLevel.AtLeastOnce, false,
            Site.Patience));

        // The client says "cancelled" if it is cut off while it still writes.
        Assert.False(Site.Patience.IsCancellationRequested);
        Assert.True(failure is MQTTnet.Exceptions.MqttCommunicationException or OperationCanceledException);
        await Site.WaitUntilAsync(() => Task.FromResult(!a.Client.IsConnected));
    }

    private protected abstract MqttClientOptionsBuilder AsService();

    /// <summary>Returns once the broker knows of a change in the database.</summary>
    private protected virtual Task ApplyAsync() => Task.CompletedTask;

    private MqttClientOptionsBuilder As(string user) => MqttPeer.As(user, _passwords[user], Port);

    private MqttPeer Peer()
    {
        _peers.Add(new MqttPeer(Site.Patience));
        return _peers[^1];
    }

    private async Task<MqttPeer> JoinAsync(MqttClientOptionsBuilder options)
    {
        MqttPeer peer = Peer();
        Assert.True(await peer.ConnectAsync(options));
        return peer;
    }
}

public sealed class EmbeddedBrokerRulesTests : BrokerRulesTests
{
    private protected override int Port => Site.Get<Messaging.EmbeddedBroker>().EndPoint.Port;

    private protected override MqttClientOptionsBuilder AsService() =>
        Site.Get<Messaging.EmbeddedBroker>().AsService(new MqttClientOptionsBuilder().WithClientId("pipeleak.test"));
}
