using Dapper;
using PipeLeak.Protocol;
using PipeLeak.Service.Messaging;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Fleet;

/// <summary>
/// Leaves each node's settings and booking with the broker, retained. The database says which are owed, so a change
/// outlives a broker that is down.
/// </summary>
internal sealed class SettingsPublisher(Database database, BrokerClient broker, TimeProvider time) : IDisposable
{
    private const int NodesAtOnce = 100;

    /// <summary>Keeps an older revision from overtaking a newer. Between instances, a node's health tells.</summary>
    private readonly SemaphoreSlim _turn = new(1);

    /// <summary>Owes every node its settings, as after a broker has lost what it retained.</summary>
    public Task OweAllAsync() =>
        database.WriteAsync(connection => connection.ExecuteAsync("UPDATE nodes SET published_at = NULL"));

    /// <summary>Publishes all that is owed.</summary>
    public async Task PublishAsync(CancellationToken cancellation)
    {
        int published;
        do
        {
            published =
                await PublishAsync("published_at IS NULL LIMIT @limit", new { limit = NodesAtOnce }, cancellation);
        }
        while (published == NodesAtOnce);
    }

    /// <summary>Publishes what is owed to the ends of one span.</summary>
    public Task PublishAsync(WatchedSpan span, CancellationToken cancellation) =>
        PublishAsync("published_at IS NULL AND id IN (@NodeA, @NodeB)", new { span.NodeA, span.NodeB }, cancellation);

    public void Dispose() => _turn.Dispose();

    private async Task<int> PublishAsync(string condition, object parameters, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation);
        try
        {
            NodeRow[] nodes =
                await database.ReadAsync(connection => NodeRow.QueryAsync(connection, condition, parameters));
            foreach (NodeRow node in nodes)
            {
                await PublishAsync(node, cancellation);
            }

            return nodes is [] ? 0 : await database.WriteAsync(connection => connection.ExecuteAsync(
                "UPDATE nodes SET published_at = @now WHERE id = @Id AND revision = @Revision",
                nodes.Select(node => new { node.Id, node.Revision, now = time.UnixMilliseconds() })));
        }
        finally
        {
            _turn.Release();
        }
    }

    private async Task PublishAsync(NodeRow node, CancellationToken cancellation)
    {
        WatchedSpan[] spans = await database.ReadAsync(connection => SpanRow.AtNodeAsync(connection, node.Id));
        byte[] settings = node.ToSettings(spans).Encode();
        await broker.PublishAsync(Topics.Settings(node.Id), settings, retain: true, cancellation);
        if (node.Booking is { } booking)
        {
            await broker.PublishAsync(Topics.Crew(node.Id), booking.Encode(), retain: true, cancellation);
        }
    }
}
