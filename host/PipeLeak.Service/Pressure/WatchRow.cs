using System.Data.Common;
using Dapper;

namespace PipeLeak.Service.Pressure;

/// <summary>What a watch waits for.</summary>
internal enum WatchKind
{
    Shot,
    Burst,
}

/// <summary>An order to wait for a jump in pressure, as the database holds it.</summary>
internal sealed record WatchRow
{
    /// <summary>The condition that picks this row, given it as the parameters.</summary>
    public const string ByKey = "kind = @Kind AND owner = @Owner AND start_second = @StartSecond";

    /// <summary>The condition that every capture that a watch needs is whole.</summary>
    public const string IsCaptured = """
        (SELECT COUNT(completed_at) FROM captures c
            WHERE c.node_id IN (watches.node_a, watches.node_b) AND c.start_second = watches.start_second)
        = CASE WHEN watches.node_a = watches.node_b THEN 1 ELSE 2 END
        """;

    public const string Columns = """
        kind, owner, start_second AS StartSecond, end_second AS EndSecond, node_a AS NodeA, node_b AS NodeB,
        span_id AS SpanId, rig, claims, result
        """;

    /// <summary>The name of a <see cref="WatchKind"/>.</summary>
    public required string Kind { get; init; }

    /// <summary>The bench's node, or the span.</summary>
    public required string Owner { get; init; }

    public long StartSecond { get; init; }

    public long EndSecond { get; init; }

    public required string NodeA { get; init; }

    /// <summary>For a shot, the same as <see cref="NodeA"/>.</summary>
    public required string NodeB { get; init; }

    public string? SpanId { get; init; }

    public string? Rig { get; init; }

    public int Claims { get; init; }

    public string? Result { get; init; }

    /// <summary>The watches that meet a condition, which is constant SQL: values go in the parameters.</summary>
    public static async Task<WatchRow[]> QueryAsync(DbConnection connection, string condition, object parameters) =>
        [.. await connection.QueryAsync<WatchRow>($"SELECT {Columns} FROM watches WHERE {condition}", parameters)];

    public string[] Nodes() => NodeA == NodeB ? [NodeA] : [NodeA, NodeB];
}
