using System.Buffers;
using System.Data.Common;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Protocol;
using PipeLeak.Protocol;

namespace PipeLeak.Service.Messaging;

/// <summary>The service's connection to the broker: blocks come in, and commands and confirmations go out.</summary>
internal sealed class BrokerClient(IBroker broker, BlockIntake intake, TimeProvider time, ILogger<BrokerClient> log)
    : BackgroundService
{
    private const MqttQualityOfServiceLevel AtLeastOnce = MqttQualityOfServiceLevel.AtLeastOnce;
    private static readonly TimeSpan ReconnectInterval = TimeSpan.FromSeconds(1);

    private readonly IMqttClient _client = new MqttClientFactory().CreateMqttClient();

    // The dot keeps it apart from every node's id.
    private readonly string _clientId = $"pipeleak.{Guid.NewGuid():N}";
    private bool _subscribed;

    /// <summary>Returns once the broker has the message.</summary>
    /// <exception cref="MqttCommunicationException">It does not.</exception>
    public async Task PublishAsync(
        string topic, byte[] message, bool retain = false, CancellationToken cancellation = default)
    {
        MqttClientPublishResult result =
            await _client.PublishBinaryAsync(topic, message, AtLeastOnce, retain, cancellation);
        if (!result.IsSuccess)
        {
            throw new MqttCommunicationException($"The broker refused a message on {topic}: {result.ReasonCode}.");
        }
    }

    /// <summary>Returns once the service is listening, so that no block sent afterwards is missed.</summary>
    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        _client.ApplicationMessageReceivedAsync += received => ReceiveAsync(received.ApplicationMessage);
        await ListenAsync(cancellationToken);
        await base.StartAsync(cancellationToken);
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await _client.TryDisconnectAsync();
    }

    public override void Dispose()
    {
        _client.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(ReconnectInterval, time);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                await ListenAsync(stoppingToken);
            }
            catch (MqttCommunicationException failure)
            {
                log.BrokerUnreachable(failure);
            }
        }
    }

    private async Task ListenAsync(CancellationToken cancellation)
    {
        if (!_client.IsConnected)
        {
            _subscribed = false;
            await _client.ConnectAsync(
                new MqttClientOptionsBuilder().WithEndPoint(broker.EndPoint).WithClientId(_clientId).Build(),
                cancellation);
        }

        if (!_subscribed)
        {
            await _client.SubscribeAsync(Topics.AllBlocks, AtLeastOnce, cancellation);
            _subscribed = true;
        }
    }

    private async Task ReceiveAsync(MqttApplicationMessage message)
    {
        try
        {
            if (await intake.AcceptAsync(message.Topic, message.Payload.ToArray()) is { } record)
            {
                await PublishAsync(Topics.Stored(record.NodeId), new RecordStored(record.Survey.StartSecond).Encode());
            }
        }
        catch (Exception failure) when (failure is DbException or MqttCommunicationException)
        {
            log.MessageFailed(failure, message.Topic);
        }
    }
}
