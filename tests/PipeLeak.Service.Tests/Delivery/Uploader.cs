using System.Buffers;
using System.Collections.Concurrent;
using MQTTnet;
using MQTTnet.Protocol;
using PipeLeak.Protocol;

namespace PipeLeak.Service.Tests.Delivery;

/// <summary>Publishes records for any number of nodes on one connection, and notes their confirmations.</summary>
internal sealed class Uploader : IDisposable
{
    private const MqttQualityOfServiceLevel AtLeastOnce = MqttQualityOfServiceLevel.AtLeastOnce;

    private readonly IMqttClient _client = new MqttClientFactory().CreateMqttClient();
    private readonly ConcurrentDictionary<(string Node, long Start), TaskCompletionSource> _confirmations = new();

    private Uploader() => _client.ApplicationMessageReceivedAsync += received =>
    {
        MqttApplicationMessage message = received.ApplicationMessage;
        long start = RecordStored.Decode(message.Payload.ToArray(), out _)!.StartSecond;
        Confirmation(Topics.NodeOf(message.Topic)!, start).TrySetResult();
        return Task.CompletedTask;
    };

    public static Task<Uploader> ConnectAsync(int port) =>
        ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", port).Build());

    public static async Task<Uploader> ConnectAsync(MqttClientOptions options, string nodes = "+")
    {
        var uploader = new Uploader();
        await uploader._client.ConnectAsync(options);
        await uploader._client.SubscribeAsync($"pipeleak/v1/{nodes}/stored", AtLeastOnce);
        return uploader;
    }

    public Task ConfirmedAsync(Relabelled record) => Confirmation(record.NodeId, record.Start).Task;

    public bool IsConfirmed(Relabelled record) => ConfirmedAsync(record).IsCompleted;

    public async Task SendAsync(Relabelled record)
    {
        foreach (byte[] message in record.Messages)
        {
            await _client.PublishBinaryAsync(Topics.Block(record.NodeId), message, AtLeastOnce);
        }
    }

    /// <summary>Does as a node does: repeats a record until it is confirmed, and never afterwards.</summary>
    public async Task DeliverAsync(Relabelled record, CancellationToken patience)
    {
        while (!IsConfirmed(record))
        {
            patience.ThrowIfCancellationRequested();
            await SendAsync(record);
            await Task.WhenAny(ConfirmedAsync(record), Task.Delay(TimeSpan.FromSeconds(5), patience));
        }
    }

    public void Dispose() => _client.Dispose();

    private TaskCompletionSource Confirmation(string nodeId, long start) =>
        _confirmations.GetOrAdd((nodeId, start), _ => new(TaskCreationOptions.RunContinuationsAsynchronously));
}
