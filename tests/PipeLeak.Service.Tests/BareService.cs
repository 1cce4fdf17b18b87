using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using PipeLeak.Protocol;
using PipeLeak.Service.Messaging;
using PipeLeak.Service.Storage;
using PipeLeak.Service.Tests.Servers;

namespace PipeLeak.Service.Tests;

/// <summary>The service without its web server, in a folder of its own, on a clock that the test moves.</summary>
internal sealed class BareService : IAsyncDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("pipeleak-test-");
    private readonly CancellationTokenSource _patience = new(TimeSpan.FromMinutes(2));
    private readonly Action<IServiceCollection> _replace;
    private IHost _host;

    /// <param name="postgres">A connection string, to use in place of SQLite.</param>
    /// <param name="replace">Registers parts in place of the service's own.</param>
    public BareService(string? postgres = null, Action<IServiceCollection>? replace = null)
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

    public static async Task<BareService> OnAsync(Engine engine, Action<IServiceCollection>? replace = null) =>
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

    public Task<MqttPeer> ListenAsync(string topic) => MqttPeer.ListenAsync(Get<EmbeddedBroker>(), topic, Patience);

    public Task<int> ExecuteAsync(string sql) =>
        Get<Database>().WriteAsync(connection => Dapper.SqlMapper.ExecuteAsync(connection, sql));

    public async ValueTask DisposeAsync()
    {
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
