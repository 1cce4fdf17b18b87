using Dapper;
using PipeLeak.Pipes;
using PipeLeak.Protocol;

namespace PipeLeak.Service.Storage;

/// <summary>A span under watch: its pipe, and the nodes at its two ends.</summary>
internal sealed record WatchedSpan(string Id, string NodeA, string NodeB, PipeSpan Pipe);

/// <summary>The nodes and spans that the service knows.</summary>
internal sealed class FleetStore(Database database, TimeProvider time)
{
    /// <summary>Registers a span, and those of its nodes that are new.</summary>
    /// <exception cref="InputException">A node's id is malformed or repeated, or the span's is taken.</exception>
    public Task AddSpanAsync(WatchedSpan span) => database.WriteAsync(async connection =>
    {
        RequireTwoNodes(span);
        long now = time.UnixMilliseconds();
        await connection.ExecuteAsync(
            "INSERT INTO nodes (id, registered_at) VALUES (@NodeA, @now), (@NodeB, @now) ON CONFLICT DO NOTHING",
            new { span.NodeA, span.NodeB, now });
        int added = await connection.ExecuteAsync(
            """
            INSERT INTO spans (id, node_a, node_b, sections) VALUES (@Id, @NodeA, @NodeB, @sections)
            ON CONFLICT DO NOTHING
            """,
            new { span.Id, span.NodeA, span.NodeB, sections = StoredJson.Write(span.Pipe) });
        return added == 1 ? span : throw new InputException($"There is already a span '{span.Id}'.");
    });

    /// <exception cref="InputException">There is no such span.</exception>
    public Task<WatchedSpan> GetSpanAsync(string id) => database.ReadAsync(async connection =>
    {
        (string nodeA, string nodeB, string? sections) =
            await connection.QuerySingleOrDefaultAsync<(string, string, string?)>(
                "SELECT node_a, node_b, sections FROM spans WHERE id = @id", new { id });
        return sections is null
            ? throw new InputException($"There is no span '{id}'.")
            : new WatchedSpan(id, nodeA, nodeB, StoredJson.ReadSpan(sections));
    });

    private static void RequireTwoNodes(WatchedSpan span)
    {
        if (Array.Find([span.NodeA, span.NodeB], id => !Topics.IsNodeId(id)) is { } malformed)
        {
            throw new InputException($"'{malformed}' is no node id: use 1 to 32 ASCII letters, digits, '-' or '_'.");
        }

        if (span.NodeA == span.NodeB)
        {
            throw new InputException($"Span '{span.Id}' needs two nodes, but has '{span.NodeA}' at both ends.");
        }
    }
}
