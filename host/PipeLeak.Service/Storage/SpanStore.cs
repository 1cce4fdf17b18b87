using System.Data.Common;
using Dapper;
using PipeLeak.Pipes;
using PipeLeak.Service.Fleet;

namespace PipeLeak.Service.Storage;

/// <summary>The spans that the service knows.</summary>
internal sealed class SpanStore(Database database, TimeProvider time)
{
    /// <summary>Registers a span, and those of its nodes that are new.</summary>
    /// <exception cref="InputException">A node's id is malformed or repeated, or the span's is taken.</exception>
    public Task AddAsync(WatchedSpan span) => database.WriteAsync(connection => AddAsync(connection, span));

    /// <summary>The same, as part of the caller's transaction.</summary>
    public async Task<WatchedSpan> AddAsync(DbConnection connection, WatchedSpan span)
    {
        RequireTwoNodes(span);
        long now = time.UnixMilliseconds();
        await connection.ExecuteAsync(
            "INSERT INTO nodes (id, registered_at) VALUES (@NodeA, @now), (@NodeB, @now) ON CONFLICT DO NOTHING",
            new { span.NodeA, span.NodeB, now });
        int added = await connection.ExecuteAsync(
            """
            INSERT INTO spans (id, node_a, node_b, sections, name, route)
            VALUES (@Id, @NodeA, @NodeB, @Sections, @Name, @Route) ON CONFLICT DO NOTHING
            """,
            SpanRow.From(span));
        await NodeStore.ReviseAsync(connection, span.Ends);
        return added == 1 ? span : throw new InputException($"There is already a span '{span.Id}'.");
    }

    /// <exception cref="InputException">There is no such span.</exception>
    public static async Task<WatchedSpan> GetAsync(DbConnection connection, string id) =>
        (await SpanRow.QueryAsync(connection, "id = @id", new { id })).SingleOrDefault()
        ?? throw new InputException($"There is no span '{id}'.");

    /// <summary>Scales a span's wave speeds, and queues the surveys whose records are kept for reanalysis.</summary>
    /// <exception cref="InputException">There is no such span.</exception>
    public static async Task<WatchedSpan> CorrectSpeedAsync(
        DbConnection connection, string spanId, SpeedCorrection correction)
    {
        WatchedSpan span = await LockAsync(connection, spanId);
        PipeSpan pipe = span.Pipe.WithSpeedsScaled(correction.Factor, correction.Tolerance);
        return await ReplaceAsync(connection, span, span with { Pipe = pipe, Correction = correction });
    }

    /// <summary>Reads a span, and keeps other writers from it until the transaction ends.</summary>
    public static async Task<WatchedSpan> LockAsync(DbConnection connection, string id)
    {
        await connection.ExecuteAsync("UPDATE spans SET name = name WHERE id = @id", new { id });
        return await GetAsync(connection, id);
    }

    /// <summary>Stores a locked span's new description. If the pipe differs, its surveys are analysed again.</summary>
    public static async Task<WatchedSpan> ReplaceAsync(DbConnection connection, WatchedSpan old, WatchedSpan span)
    {
        var row = SpanRow.From(span);
        await connection.ExecuteAsync(
            """
            UPDATE spans SET sections = @Sections, name = @Name, route = @Route, correction = @Correction
            WHERE id = @Id
            """,
            row);
        if (row.Sections != StoredJson.WritePipe(old.Pipe))
        {
            await ReanalyseAsync(connection, row);
        }

        return span;
    }

    // A worker that is now analysing with the old pipe cannot store its result.
    private static Task<int> ReanalyseAsync(DbConnection connection, SpanRow span) => connection.ExecuteAsync(
        """
        UPDATE surveys SET analysed_at = NULL, result = NULL, claimed_until = 0, claims = 0
        WHERE span_id = @Id AND 2 = (
            SELECT COUNT(completed_at) FROM records
            WHERE node_id IN (@NodeA, @NodeB) AND records.start_second = surveys.start_second)
        """,
        span);

    private static void RequireTwoNodes(WatchedSpan span)
    {
        Array.ForEach(span.Ends, id => Given.Id(id, "node"));
        if (span.NodeA == span.NodeB)
        {
            throw new InputException($"Span '{span.Id}' needs two nodes, but has '{span.NodeA}' at both ends.");
        }
    }
}
