using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using MQTTnet.Adapter;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using MQTTnet.Implementations;
using MQTTnet.Server;
using PipeLeak.Pipes;

namespace PipeLeak.Service.Messaging;

/// <summary>
/// Accepts the embedded broker's connections. MQTTnet's own listener cannot limit a packet's size, send a
/// certificate's chain or give up on a handshake.
/// </summary>
internal sealed class BrokerListener(ServiceOptions service) : IMqttServerAdapter
{
    private static readonly TimeSpan HandshakeLimit = TimeSpan.FromSeconds(30), AcceptPause = TimeSpan.FromSeconds(0.1);

    private readonly TcpListener _listener = new(service.Address, service.MqttPort);
    private readonly SslStreamCertificateContext? _certificate =
        service.Tls is { } tls ? SslStreamCertificateContext.Create(tls.Leaf, tls.Chain, offline: true) : null;

    private readonly CancellationTokenSource _stopping = new();
    private Task _accepting = Task.CompletedTask;

    public Func<IMqttChannelAdapter, Task>? ClientHandler { get; set; }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    /// <exception cref="InputException">The port cannot be opened.</exception>
    public Task StartAsync(MqttServerOptions options, IMqttNetLogger logger)
    {
        try
        {
            _listener.Start();
        }
        catch (SocketException failure)
        {
            throw new InputException($"Cannot listen for MQTT on {_listener.LocalEndpoint}: {failure.Message}.");
        }

        _accepting = AcceptAsync(options, logger, _stopping.Token);
        return Task.CompletedTask;
    }

    public async Task StopAsync()
    {
        await _stopping.CancelAsync();
        await _accepting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _listener.Stop();
    }

    public void Dispose()
    {
        _listener.Dispose();
        _stopping.Dispose();
    }

    private async Task AcceptAsync(MqttServerOptions options, IMqttNetLogger logger, CancellationToken stopping)
    {
        while (true)
        {
            try
            {
                Socket socket = await _listener.AcceptSocketAsync(stopping);
                _ = Task.Run(() => ServeAsync(socket, options, logger), CancellationToken.None);
            }
            catch (SocketException)
            {
                // A client gave up, or the process is out of descriptors for now.
                await Task.Delay(AcceptPause, stopping);
            }
        }
    }

    private async Task ServeAsync(Socket socket, MqttServerOptions options, IMqttNetLogger logger)
    {
        try
        {
            socket.NoDelay = true;
            await using var plain = new NetworkStream(socket);
            await using SslStream? secure = _certificate is null ? null : new SslStream(plain);
            if (secure is not null)
            {
                using var limit = new CancellationTokenSource(HandshakeLimit);
                await secure.AuthenticateAsServerAsync(
                    new SslServerAuthenticationOptions { ServerCertificateContext = _certificate }, limit.Token);
            }

            var channel = new MqttTcpChannel(
                (Stream?)secure ?? plain, socket.LocalEndPoint, socket.RemoteEndPoint, null);
            var packets = new MqttPacketFormatterAdapter(
                new MqttBufferWriter(options.WriterBufferSize, options.WriterBufferSizeMax));
            using var adapter = new MqttChannelAdapter(new LimitedChannel(channel), packets, logger);
            await (ClientHandler?.Invoke(adapter) ?? Task.CompletedTask);
        }
        catch (Exception failure) when (failure is IOException or SocketException or AuthenticationException
            or OperationCanceledException or MqttCommunicationException)
        {
            // This client's loss, and nobody else's.
        }
        finally
        {
            socket.Dispose();
        }
    }
}
