using System.Threading.Channels;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace PipeLeak.Service.Tests;

/// <summary>An MQTT client that notes the topic of each message that it gets.</summary>
internal sealed class MqttPeer(CancellationToken patience) : IDisposable
{
    private const MqttQualityOfServiceLevel AtLeastOnce = MqttQualityOfServiceLevel.AtLeastOnce;

    private readonly Channel<string> _topics = Channel.CreateUnbounded<string>();

    public IMqttClient Client { get; } = new MqttClientFactory().CreateMqttClient();

    /// <summary>As a node connects, with its user name for a client id.</summary>
    public static MqttClientOptionsBuilder As(string user, string password, int port) => new MqttClientOptionsBuilder()
        .WithTcpServer("127.0.0.1", port)
        .WithProtocolVersion(MqttProtocolVersion.V311)
        .WithClientId(user)
        .WithCredentials(user, password);

    public async Task<bool> ConnectAsync(MqttClientOptionsBuilder options)
    {
        Client.ApplicationMessageReceivedAsync +=
            received => _topics.Writer.WriteAsync(received.ApplicationMessage.Topic).AsTask();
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
    public async Task<string> NextAsync() => await _topics.Reader.ReadAsync(patience);

    public void Dispose() => Client.Dispose();
}
