using System.Buffers;
using System.Collections.Concurrent;
using System.Net;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using MQTTnet.Protocol;
using PipeLeak.Node.Board;
using PipeLeak.Node.Setup;
using PipeLeak.Protocol;

namespace PipeLeak.Simulation.Board;

/// <summary>
/// A node's link to a broker on loopback: MQTT 3.1.1, as M2Mqtt speaks it. Its calls block, as a board's do.
/// </summary>
/// <param name="stopping">Makes the blocking calls throw.</param>
internal sealed class MqttLink(CancellationToken stopping) : ILink, IDisposable
{
    /// <summary>A PUBLISH packet's type, remaining length, topic length and packet id.</summary>
    private const int PublishOverhead = 7;
    private const int MaxUnread = 32, PatienceMilliseconds = 15_000;
    private const MqttQualityOfServiceLevel AtLeastOnce = MqttQualityOfServiceLevel.AtLeastOnce;

    private readonly BlockingCollection<(string Topic, byte[] Message)> _inbox = new(MaxUnread);
    private IMqttClient? _client;
    private long _uploadedBytes;

    /// <summary>Raised on the node's thread, just before it is given a message.</summary>
    public event Action<byte[]>? Delivering;

    /// <summary>Raised once the broker has a message.</summary>
    public event Action? Published;

    public event Action<MqttCommunicationException>? ConnectFailed;

    public long UploadedBytes => Interlocked.Read(ref _uploadedBytes);

    public bool IsConnected => _client is { IsConnected: true };

    public int SignalStrength => 0;

    public LinkFault Connect(Provisioning setup, int timeoutMilliseconds)
    {
        Disconnect();
        IMqttClient client = _client = new MqttClientFactory().CreateMqttClient();
        client.ApplicationMessageReceivedAsync += received =>
        {
            _inbox.TryAdd((received.ApplicationMessage.Topic, received.ApplicationMessage.Payload.ToArray()));
            return Task.CompletedTask;
        };

        MqttClientOptionsBuilder options = new MqttClientOptionsBuilder()
            .WithEndPoint(new IPEndPoint(IPAddress.Loopback, setup.Port))
            .WithProtocolVersion(MqttProtocolVersion.V311)
            .WithCleanSession(false)
            .WithClientId(setup.Id);
        if (setup.User.Length > 0)
        {
            options.WithCredentials(setup.User, setup.Password);
        }

        MqttClientConnectResultCode? code =
            Try(limit => client.ConnectAsync(options.Build(), limit), timeoutMilliseconds)?.ResultCode;
        if (code == MqttClientConnectResultCode.Success)
        {
            return LinkFault.None;
        }

        ConnectFailed?.Invoke(new MqttCommunicationException(code is null
            ? $"No broker answered node {setup.Id} on port {setup.Port}."
            : $"The broker refused node {setup.Id}: {code}."));
        return code is null ? LinkFault.NoBroker : LinkFault.Refused;
    }

    public void Disconnect()
    {
        _client?.TryDisconnectAsync().GetAwaiter().GetResult();
        _client?.Dispose();
        _client = null;
    }

    public bool Subscribe(string topic) =>
        IsConnected && Try(limit => _client!.SubscribeAsync(topic, AtLeastOnce, limit)) is { } result
        && result.Items.All(item => item.ResultCode <= MqttClientSubscribeResultCode.GrantedQoS2);

    public bool Publish(string topic, byte[] message)
    {
        if (!IsConnected)
        {
            return false;
        }

        // Counted first, so that the count is complete by the time the host has the block.
        Interlocked.Add(ref _uploadedBytes, PublishOverhead + topic.Length + message.Length);
        if (Try(limit => _client!.PublishBinaryAsync(topic, message, AtLeastOnce, false, limit)) is not
            { IsSuccess: true })
        {
            return false;
        }

        Published?.Invoke();
        return true;
    }

    public byte[]? Receive(int timeoutMilliseconds, out string topic)
    {
        topic = "";
        if (!_inbox.TryTake(out (string Topic, byte[] Message) received, timeoutMilliseconds, stopping))
        {
            return null;
        }

        topic = received.Topic;
        Delivering?.Invoke(received.Message);
        return received.Message;
    }

    public void Dispose()
    {
        Disconnect();
        _inbox.Dispose();
    }

    /// <summary>Null if the call failed or took too long.</summary>
    private T? Try<T>(Func<CancellationToken, Task<T>> call, int timeoutMilliseconds = PatienceMilliseconds)
        where T : class
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        limit.CancelAfter(timeoutMilliseconds);
        try
        {
            return call(limit.Token).GetAwaiter().GetResult();
        }
        catch (Exception failure) when (failure is MqttCommunicationException or OperationCanceledException)
        {
            stopping.ThrowIfCancellationRequested();
            return null;
        }
    }
}
