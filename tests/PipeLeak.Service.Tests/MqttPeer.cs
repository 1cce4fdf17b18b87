using System.Buffers;
using System.Threading.Channels;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;
using PipeLeak.Service.Messaging;

namespace PipeLeak.Service.Tests;

/// <summary>An MQTT client that keeps each message that it gets.</summary>
internal sealed class MqttPeer(CancellationToken patience) : IDisposable
{
    private const MqttQualityOfServiceLevel AtLeastOnce = MqttQualityOfServiceLevel.AtLeastOnce;

    private readonly Channel<(string Topic, byte[] Payload)> _received = Channel.CreateUnbounded<(string, byte[])>();

    public IMqttClient Client { get; } = new MqttClientFactory().CreateMqttClient();

    /// <summary>The messages that have come and were not yet taken.</summary>
    public int Waiting => _received.Reader.Count;

    /// <summary>Joins as the service, and collects what is retained or published on a topic.</summary>
    public static async Task<MqttPeer> ListenAsync(EmbeddedBroker broker, string topic, CancellationToken patience)
    {
        var peer = new MqttPeer(patience);
        Assert.True(await peer.ConnectAsync(broker.AsService(new()).WithClientId($"pipeleak.{Guid.NewGuid():N}")));
        await peer.SubscribeAsync(topic);
        return peer;
    }

    /// <summary>As a node connects, with its user name for a client id.</summary>
    public static MqttClientOptionsBuilder As(string user, string password, int port) => new MqttClientOptionsBuilder()
        .WithTcpServer("127.0.0.1", port)
        .WithProtocolVersion(MqttProtocolVersion.V311)
        .WithClientId(user)
        .WithCredentials(user, password);

    public async Task<bool> ConnectAsync(MqttClientOptionsBuilder options)
    {
        Client.ApplicationMessageReceivedAsync += received => _received.Writer
            .WriteAsync((received.ApplicationMessage.Topic, received.ApplicationMessage.Payload.ToArray())).AsTask();
        return (await Client.ConnectAsync(options.Build(), patience)).ResultCode == MqttClientConnectResultCode.Success;
    }

    public async Task SubscribeAsync(params string[] filters)
    {
        foreach (string filter in filters)
        {
            await Client.SubscribeAsync(filter, AtLeastOnce, patience);
        }
    }

    public async Task PublishAsync(params string[] topics)
    {
        foreach (string topic in topics)
        {
            await Client.PublishBinaryAsync(topic, [1], AtLeastOnce, false, patience);
        }
    }

    /// <summary>Messages come in order, so one that was sent before this one and is not here was withheld.</summary>
    public async Task<string> NextAsync() => (await _received.Reader.ReadAsync(patience)).Topic;

    public async Task<byte[]> NextPayloadAsync() => (await _received.Reader.ReadAsync(patience)).Payload;

    public void Dispose() => Client.Dispose();
}
