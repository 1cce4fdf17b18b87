using System.Buffers;
using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using MQTTnet;
using MQTTnet.Protocol;
using PipeLeak.Protocol;
using PipeLeak.Service.Messaging;
using PipeLeak.Service.Storage;
using PipeLeak.Service.Tests.Servers;

namespace PipeLeak.Service.Tests;

/// <summary>A service in a folder of its own, with a clock that the test moves.</summary>
internal sealed class Bench : IAsyncDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("pipeleak-test-");
    private readonly CancellationTokenSource _patience = new(TimeSpan.FromMinutes(2));
    private readonly List<IMqttClient> _clients = [];
    private readonly Action<IServiceCollection> _replace;
    private IHost _host;

    /// <param name="postgres">A connection string, to use in place of SQLite.</param>
    /// <param name="replace">Registers parts in place of the service's own.</param>
    public Bench(string? postgres = null, Action<IServiceCollection>? replace = null)
    {
        _replace = services =>
        {
            services.AddSingleton(_ => new Database(_folder.FullName, postgres));
            replace?.Invoke(services);
        };
        _host = Build();
    }

    public SteppedTime Time { get; } = new();

    /// <summary>Ends a wait that would otherwise hang a failing test.</summary>
    public CancellationToken Patience => _patience.Token;

    public static async Task<Bench> OnAsync(Engine engine, Action<IServiceCollection>? replace = null) =>
        new(engine == Engine.Postgres ? await Postgres.SharedDatabaseAsync() : null, replace);

    public T Get<T>()
        where T : notnull => _host.Services.GetRequiredService<T>();

    public Task StartAsync() => _host.StartAsync(Patience);

    /// <summary>Stops the service, and makes a new one on the same folder.</summary>
    public async Task ReopenAsync()
    {
        await _host.StopAsync(Patience);
        _host.Dispose();
        _host = Build();
    }

    /// <summary>Hands messages to the service as the broker would, and counts the confirmations.</summary>
    public async Task<int> DeliverAsync(string nodeId, IEnumerable<byte[]> messages)
    {
        int confirmations = 0;
        foreach (byte[] message in messages)
        {
            confirmations += await Get<Inbox>().AcceptAsync(Topics.Block(nodeId), new(message)) is null ? 0 : 1;
        }

        return confirmations;
    }

    /// <summary>Connects to the broker, and collects what is published on a topic.</summary>
    public async Task<(IMqttClient Client, ChannelReader<byte[]> Messages)> ListenAsync(string topic)
    {
        var messages = Channel.CreateUnbounded<byte[]>();
        IMqttClient client = new MqttClientFactory().CreateMqttClient();
        _clients.Add(client);
        client.ApplicationMessageReceivedAsync += received =>
            messages.Writer.WriteAsync(received.ApplicationMessage.Payload.ToArray()).AsTask();
        await client.ConnectAsync(
            Get<IBroker>().AsService(new()).WithClientId($"pipeleak.{Guid.NewGuid():N}").Build(), Patience);
        await client.SubscribeAsync(topic, MqttQualityOfServiceLevel.AtLeastOnce, Patience);
        return (client, messages.Reader);
    }

    public Task<int> ExecuteAsync(string sql) =>
        Get<Database>().WriteAsync(connection => Dapper.SqlMapper.ExecuteAsync(connection, sql));

    public async ValueTask DisposeAsync()
    {
        _clients.ForEach(client => client.Dispose());
        await _host.StopAsync(CancellationToken.None);
        _host.Dispose();
        _patience.Dispose();
        _folder.Delete(recursive: true);
    }

    private IHost Build()
    {
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddSingleton<TimeProvider>(Time).AddPipeLeak(new ServiceOptions(_folder.FullName));
        _replace(builder.Services);
        return builder.Build();
    }
}

/// <summary>A date that stands still until it is set. Timers run as usual.</summary>
internal sealed class SteppedTime : TimeProvider
{
    public DateTimeOffset Now { get; set; } = new(2026, 1, 1, 2, 0, 0, TimeSpan.Zero);

    public override DateTimeOffset GetUtcNow() => Now;
}
