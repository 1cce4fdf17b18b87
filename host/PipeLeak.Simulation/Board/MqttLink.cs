using System.Buffers;
using System.Collections.Concurrent;
using System.Net;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using MQTTnet.Protocol;
using PipeLeak.Node.Board;

namespace PipeLeak.Simulation.Board;

/// <summary>
/// A node's link to a broker on loopback: MQTT 3.1.1, as M2Mqtt speaks it. Its calls block, as a board's do.
/// </summary>
internal sealed class MqttLink : ILink, IDisposable
{
    /// <summary>A PUBLISH packet's type, remaining length, topic length and packet id.</summary>
    private const int PublishOverhead = 7;
    private const MqttQualityOfServiceLevel AtLeastOnce = MqttQualityOfServiceLevel.AtLeastOnce;

    private readonly IMqttClient _client = new MqttClientFactory().CreateMqttClient();
    private readonly BlockingCollection<(string Topic, byte[] Message)> _inbox = [];
    private readonly CancellationToken _stopping;
    private long _uploadedBytes;

    /// <summary>Makes a link whose blocking calls throw once <paramref name="stopping"/> is cancelled.</summary>
    public MqttLink(CancellationToken stopping)
    {
        _stopping = stopping;
        _client.ApplicationMessageReceivedAsync += received =>
        {
            _inbox.Add((received.ApplicationMessage.Topic, received.ApplicationMessage.Payload.ToArray()));
            return Task.CompletedTask;
        };
    }

    public long UploadedBytes => Interlocked.Read(ref _uploadedBytes);

    public async Task ConnectAsync(string nodeId, int port, string? password, CancellationToken cancellation)
    {
        MqttClientOptionsBuilder options = new MqttClientOptionsBuilder()
            .WithEndPoint(new IPEndPoint(IPAddress.Loopback, port))
            .WithProtocolVersion(MqttProtocolVersion.V311)
            .WithClientId(nodeId);
        if (password is not null)
        {
            options.WithCredentials(nodeId, password);
        }

        MqttClientConnectResult result = await _client.ConnectAsync(options.Build(), cancellation);
        if (result.ResultCode != MqttClientConnectResultCode.Success)
        {
            throw new MqttCommunicationException($"The broker refused node {nodeId}: {result.ResultCode}.");
        }
    }

    public bool IsConnected => _client.IsConnected;

    public int SignalStrength => 0;

    public Protocol.LinkFault Connect(Node.Setup.Provisioning setup, int timeoutMilliseconds)
    {
        ConnectAsync(setup.Id, setup.Port, setup.Password, _stopping).GetAwaiter().GetResult();
        return Protocol.LinkFault.None;
    }

    public void Disconnect() => DisconnectAsync().GetAwaiter().GetResult();

    public bool Subscribe(string topic)
    {
        MqttClientSubscribeResult result =
            _client.SubscribeAsync(topic, AtLeastOnce, _stopping).GetAwaiter().GetResult();
        return result.Items.All(item => item.ResultCode <= MqttClientSubscribeResultCode.GrantedQoS2);
    }

    public bool Publish(string topic, byte[] message)
    {
        if (!_client.IsConnected)
        {
            return false;
        }

        // Counted first, so that the count is complete by the time the host has the block.
        Interlocked.Add(ref _uploadedBytes, PublishOverhead + topic.Length + message.Length);
        try
        {
            return _client.PublishBinaryAsync(topic, message, AtLeastOnce, retain: false, _stopping)
                .GetAwaiter().GetResult().IsSuccess;
        }
        catch (MqttCommunicationException)
        {
            return false;
        }
    }

    public byte[]? Receive(int timeoutMilliseconds, out string topic)
    {
        bool came = _inbox.TryTake(out (string Topic, byte[] Message) received, timeoutMilliseconds, _stopping);
        topic = came ? received.Topic : "";
        return came ? received.Message : null;
    }

    public Task DisconnectAsync() => _client.TryDisconnectAsync();

    public void Dispose()
    {
        _client.Dispose();
        _inbox.Dispose();
    }
}
