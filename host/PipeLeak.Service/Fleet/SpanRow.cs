using System.Data.Common;
using Dapper;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Fleet;

/// <summary>A span as the database holds it.</summary>
internal sealed class SpanRow
{
    private const string Select = """
        SELECT id, node_a AS NodeA, node_b AS NodeB, sections, name, route, correction, schedule,
            retired_at AS RetiredAt
        FROM spans WHERE
        """;

    public required string Id { get; init; }

    public required string NodeA { get; init; }

    public required string NodeB { get; init; }

    public required string Sections { get; init; }

    public string? Name { get; init; }

    public string? Route { get; init; }

    public string? Correction { get; init; }

    public string? Schedule { get; init; }

    public long? RetiredAt { get; init; }

    /// <summary>The spans that meet a condition, which is constant SQL: values go in the parameters.</summary>
    public static async Task<WatchedSpan[]> QueryAsync(DbConnection connection, string condition, object parameters) =>
        [.. (await connection.QueryAsync<SpanRow>($"{Select} {condition}", parameters)).Select(row => row.ToSpan())];

    /// <summary>The spans in use that end at a node.</summary>
    public static Task<WatchedSpan[]> AtNodeAsync(DbConnection connection, string nodeId) => QueryAsync(
        connection, "(node_a = @nodeId OR node_b = @nodeId) AND retired_at IS NULL ORDER BY id", new { nodeId });

    public static SpanRow From(WatchedSpan span) => new()
    {
        Id = span.Id,
        NodeA = span.NodeA,
        NodeB = span.NodeB,
        Sections = StoredJson.WritePipe(span.Pipe),
        Name = span.Name,
        Route = StoredJson.Write(span.Route?.Points),
        Correction = StoredJson.Write(span.Correction),
    };

    private WatchedSpan ToSpan() => new(Id, NodeA, NodeB, StoredJson.ReadPipe(Sections))
    {
        Name = Name ?? Id,
        Route = StoredJson.Read<GeoPoint[]>(Route) is { } points ? new SpanRoute(points) : null,
        Correction = StoredJson.Read<SpeedCorrection>(Correction),
        Schedule = StoredJson.Read<Schedule>(Schedule),
        Retired = RetiredAt is not null,
    };
}
