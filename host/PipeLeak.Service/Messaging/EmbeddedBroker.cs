using System.Net;
using Microsoft.Extensions.Hosting;
using MQTTnet.Server;

namespace PipeLeak.Service.Messaging;

/// <summary>Where the broker listens.</summary>
internal interface IBroker
{
    /// <summary>Known once the service has started.</summary>
    IPEndPoint EndPoint { get; }
}

/// <summary>A plain MQTT broker on loopback. It knows nothing of PipeLeak: the service is one of its clients.</summary>
internal sealed class EmbeddedBroker : IBroker, IHostedService, IDisposable
{
    /// <summary>64 MB of full blocks. Beyond it the oldest are dropped, and their nodes send them again.</summary>
    private const int MostPendingMessages = 8192;

    private readonly MqttServerOptions _options;
    private readonly MqttServer _server;

    public EmbeddedBroker(ServiceOptions options)
    {
        _options = new MqttServerOptionsBuilder()
            .WithDefaultEndpoint()
            .WithDefaultEndpointBoundIPAddress(IPAddress.Loopback)
            .WithDefaultEndpointBoundIPV6Address(IPAddress.None)
            .WithDefaultEndpointPort(options.MqttPort)
            .WithPersistentSessions()
            .WithMaxPendingMessagesPerClient(MostPendingMessages)
            .Build();
        _server = new MqttServerFactory().CreateMqttServer(_options);
    }

    // The server writes the port that it was given back into its options.
    public IPEndPoint EndPoint => new(IPAddress.Loopback, _options.DefaultEndpointOptions.Port);

    public Task StartAsync(CancellationToken cancellationToken) => _server.StartAsync();

    public Task StopAsync(CancellationToken cancellationToken) => _server.StopAsync();

    public void Dispose() => _server.Dispose();
}
