using System.Data.Common;
using Dapper;
using PipeLeak.Protocol;
using PipeLeak.Service.Api;
using PipeLeak.Service.Fleet;
using PipeLeak.Service.Messaging;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Pressure;

/// <summary>Orders watches, and tells how they stand.</summary>
internal sealed class Watches(Database database, BrokerClient broker, TimeProvider time)
{
    /// <summary>In s, from the end of a capture. A node allows its upload 10 minutes.</summary>
    private const long Overdue = 600;

    /// <summary>Has both nodes of a span watch for a burst, and gives the start second.</summary>
    public async Task<long> WatchSpanAsync(string spanId, WatchOrder order, CancellationToken cancellation)
    {
        WatchedSpan span = await database.ReadAsync(connection => SpanEditor.GetInUseAsync(connection, spanId));
        var watch = new WatchRow
        {
            Kind = nameof(WatchKind.Burst),
            Owner = span.Id,
            NodeA = span.NodeA,
            NodeB = span.NodeB,
            SpanId = span.Id,
        };
        return await OrderAsync(watch, order, cancellation);
    }

    /// <summary>Orders a watch if its nodes are awake and free, and gives its start second.</summary>
    public async Task<long> OrderAsync(WatchRow watch, WatchOrder order, CancellationToken cancellation)
    {
        PressureCommand command = order.ToCommand(time.GpsSecond());
        watch = watch with
        {
            StartSecond = command.StartSecond,
            EndSecond = command.StartSecond + WatchOrder.Lead + command.Watch + command.Duration,
        };
        await database.ChangeFleetAsync(connection => AddAsync(connection, watch));
        try
        {
            foreach (string nodeId in watch.Nodes())
            {
                await broker.PublishAsync(Topics.Capture(nodeId), command.Encode(), retain: false, cancellation);
            }

            return watch.StartSecond;
        }
        catch
        {
            // The user is told of the failure, and must be free to order again at once.
            await database.WriteAsync(
                connection => connection.ExecuteAsync($"DELETE FROM watches WHERE {WatchRow.ByKey}", watch));
            throw;
        }
    }

    /// <exception cref="ProblemException">There is no such watch.</exception>
    public async Task<Watch<T>> GetAsync<T>(WatchKind kind, string owner, long startSecond)
        where T : class =>
        await ReadAsync<T>(WatchRow.ByKey, new { Kind = kind.ToString(), Owner = owner, StartSecond = startSecond })
            is [var watch]
            ? watch
            : throw Problems.NotFound($"'{owner}' has no watch that starts at GPS second {startSecond}.");

    /// <summary>A page of a bench's or a span's watches, newest first.</summary>
    public Task<Page<Watch<T>>> ListAsync<T>(WatchKind kind, string owner, PageRequest page)
        where T : class => page.ReadAsync(
        long.MaxValue,
        (before, limit) => ReadAsync<T>(
            "kind = @kind AND owner = @owner AND start_second < @before ORDER BY start_second DESC LIMIT @limit",
            new { kind = kind.ToString(), owner, before, limit }),
        watch => watch.StartSecond);

    private async Task<int> AddAsync(DbConnection connection, WatchRow watch)
    {
        foreach (string nodeId in watch.Nodes())
        {
            await RequireReadyAsync(connection, await NodeRow.GetAsync(connection, nodeId), watch);
        }

        return await connection.ExecuteAsync(
            """
            INSERT INTO watches (kind, owner, start_second, end_second, node_a, node_b, span_id, rig)
            VALUES (@Kind, @Owner, @StartSecond, @EndSecond, @NodeA, @NodeB, @SpanId, @Rig)
            """,
            watch);
    }

    private async Task RequireReadyAsync(DbConnection connection, NodeRow node, WatchRow wanted)
    {
        // A node is silent while it watches, so one is over once its capture has come or its time has run out.
        WatchRow[] others = await WatchRow.QueryAsync(
            connection,
            """
            @Id IN (node_a, node_b) AND (start_second = @StartSecond OR (result IS NULL AND end_second >= @now
                AND NOT EXISTS (
                    SELECT 1 FROM captures c WHERE c.node_id = @Id AND c.start_second = watches.start_second)))
            """,
            new { node.Id, wanted.StartSecond, now = time.GpsSecond() });
        WatchRow? rival =
            others.FirstOrDefault(other => other.StartSecond == wanted.StartSecond || RefusalOf(node, other) is null);
        string? obstacle =
            rival is not null ? $"is watching until {GpsTime.ToUtc(rival.EndSecond):u} at the latest"
            : node.Status is not { } status || status.StateAt(time.GetUtcNow()) != NodeState.Awake
                ? "is not awake and idle. Book it or close its crew switch, and let any survey end"
            : !float.IsFinite(status.Message.StaticPressure) ? "reads no pressure. Check its transducer"
            : status.Message.NextSurvey != 0 && status.Message.NextSurvey <= wanted.EndSecond
                ? $"has a survey at {GpsTime.ToUtc(status.Message.NextSurvey):u}. Give a shorter wait, or let it end"
            : null;
        if (obstacle is not null)
        {
            throw Problems.Conflict($"Node '{node.Id}' {obstacle}.");
        }
    }

    private static Refusal? RefusalOf(NodeRow node, WatchRow watch) => node.Status?.Message.Refused
        .FirstOrDefault(refused => refused.Kind == MessageKind.Capture && refused.Subject == watch.StartSecond)?.Cause;

    private Task<IReadOnlyList<Watch<T>>> ReadAsync<T>(string condition, object parameters)
        where T : class => database.ReadAsync<IReadOnlyList<Watch<T>>>(async connection =>
    {
        List<Watch<T>> watches = [];
        foreach (WatchRow row in await WatchRow.QueryAsync(connection, condition, parameters))
        {
            (WatchState state, string? problem) = await StateAsync(connection, row);
            DateTimeOffset armedAt = GpsTime.ToUtc(row.StartSecond + WatchOrder.Lead);
            watches.Add(new(row.StartSecond, armedAt, state, problem, StoredJson.Read<T>(row.Result)));
        }

        return watches;
    });

    private async Task<(WatchState State, string? Problem)> StateAsync(DbConnection connection, WatchRow watch)
    {
        if (watch.Result is not null)
        {
            return (WatchState.Done, null);
        }

        IEnumerable<string> captured = await connection.QueryAsync<string>(
            """
            SELECT node_id FROM captures
            WHERE node_id IN (@NodeA, @NodeB) AND start_second = @StartSecond AND completed_at IS NOT NULL
            """,
            watch);
        string[] awaited = [.. watch.Nodes().Except(captured).Order(StringComparer.Ordinal)];
        NodeRow? refuser = (await NodeRow.QueryAsync(connection, "id IN (@NodeA, @NodeB) ORDER BY id", watch))
            .FirstOrDefault(node => awaited.Contains(node.Id) && RefusalOf(node, watch) is not null);
        return awaited is [] ? (WatchState.Analysing, null)
            : refuser is not null
                ? (WatchState.Missed, $"Node {refuser.Id} refused the watch: {RefusalOf(refuser, watch)}.")
            : time.GpsSecond() <= watch.EndSecond + Overdue ? (WatchState.Armed, null)
            : (WatchState.Missed, $"No capture came from {string.Join(" or ", awaited)}.");
    }
}
