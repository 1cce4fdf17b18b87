using Dapper;
using PipeLeak.Service.Storage;
using PipeLeak.Service.Tests.Servers;

namespace PipeLeak.Service.Tests.Delivery;

/// <summary>A broker, a database and some nodes, which outlive the instances that a test starts and kills.</summary>
internal sealed class Cluster(Mosquitto broker, TestDatabase database, Uploader nodes) : IAsyncDisposable
{
    private readonly CancellationTokenSource _patience = new(TimeSpan.FromMinutes(20));

    public Uploader Nodes => nodes;

    public static async Task<Cluster> CreateAsync(Engine engine)
    {
        var broker = new Mosquitto();
        TestDatabase database = await TestDatabase.CreateAsync(engine);
        await database.Database.WriteAsync(connection =>
            connection.ExecuteAsync("CREATE TABLE completions (span_id TEXT, start_second BIGINT)"));
        await broker.StartAsync();
        return new Cluster(broker, database, await Uploader.ConnectAsync(broker.Port));
    }

    public Task<ServiceProcess> StartInstanceAsync() => ServiceProcess.StartAsync(database, broker);

    /// <summary>Registers a span with nodes of its own, and gives their records.</summary>
    public async Task<Relabelled[]> AddSpanAsync(int number, byte[][] a, byte[][] b)
    {
        await new SpanStore(database.Database, TimeProvider.System).AddAsync(
            new WatchedSpan($"s{number}", $"a{number}", $"b{number}", Recorded.Span.Pipe));
        return [Relabelled.From(a, $"a{number}", Recorded.Start), Relabelled.From(b, $"b{number}", Recorded.Start)];
    }

    public Task DeliverAsync(IEnumerable<Relabelled> records) =>
        Task.WhenAll(records.Select(record => nodes.DeliverAsync(record, _patience.Token)));

    public async Task AssertStoredAsync(IEnumerable<Relabelled> records)
    {
        var store = new RecordStore(database.Database, TimeProvider.System);
        foreach (Relabelled record in records)
        {
            Assert.Equal(
                record.Messages.Select(Convert.ToBase64String),
                (await store.ReadAsync(record.NodeId, record.Start)).Select(Convert.ToBase64String));
        }
    }

    public async Task<T[]> QueryAsync<T>(string sql) =>
        [.. await database.Database.ReadAsync(connection => connection.QueryAsync<T>(sql))];

    public async Task<long> CountAsync(string rows) => (await QueryAsync<long>($"SELECT COUNT(*) FROM {rows}"))[0];

    /// <summary>Waits for so many surveys to be analysed, and checks that none was stored twice.</summary>
    public async Task AssertAnalysedOnceAsync(int surveys)
    {
        await Eventually.HoldsAsync(async () => await CountAsync("surveys WHERE analysed_at IS NOT NULL") >= surveys);
        string[] completed = await QueryAsync<string>("SELECT span_id FROM completions");
        Assert.Equal(Enumerable.Range(0, surveys).Select(i => $"s{i}").Order(), completed.Order());
    }

    public async ValueTask DisposeAsync()
    {
        nodes.Dispose();
        await broker.DisposeAsync();
        database.Dispose();
        _patience.Dispose();
    }
}
