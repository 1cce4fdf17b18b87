using System.Data.Common;
using System.Text.Json;
using Dapper;
using PipeLeak.Files.Models;
using PipeLeak.Hydraulics;
using PipeLeak.Hydraulics.Shots;
using PipeLeak.Pipes;
using PipeLeak.Service.Api;
using PipeLeak.Service.Fleet;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Pressure;

/// <summary>The rig on which a node is the gauge.</summary>
/// <param name="Rig">As in a rig file.</param>
/// <param name="SpanId">The span that the rig's pipe is, with this node at the closed valve.</param>
internal sealed record Bench(JsonElement Rig, string? SpanId = null);

/// <summary>A node that has a bench, and the span that the rig's pipe is, if any.</summary>
internal sealed record ListedBench(string NodeId, string? SpanId);

/// <summary>Keeps the nodes' benches, and arms them.</summary>
internal sealed class Benches(Database database, Watches watches)
{
    /// <summary>The share by which a rig's length may differ from its span's, beyond the span's tolerance.</summary>
    private const double LengthSlack = 0.02;

    /// <summary>Why a rig whose gauge is a node cannot be a span, or null if it can.</summary>
    public static string? Mismatch(Rig rig, string nodeId, WatchedSpan span)
    {
        PipeSpan pipe = span.Pipe;
        double slack = (LengthSlack * pipe.Length) + pipe.Sections.Sum(section => section.LengthTolerance);
        return span.Retired ? $"Span '{span.Id}' is retired."
            : !span.Ends.Contains(nodeId) ? $"Node '{nodeId}' is not an end of span '{span.Id}'."
            : !PressureEvidence.IsWater(pipe) || pipe.Sections.DistinctBy(section => section.Speed).Count() > 1
                ? $"A rig is one kind of pipe, full of water, and span '{span.Id}' is not."
            : Math.Abs(rig.Pipe.Length - pipe.Length) > slack
                ? $"The rig's pipe is {rig.Pipe.Length:F1} m long, and span '{span.Id}' {pipe.Length:F1} m."
            : null;
    }

    /// <exception cref="InputException">The rig is impossible, cannot be shot, or is not its span.</exception>
    public Task<Bench> SetAsync(string nodeId, Bench bench) => database.WriteAsync(async connection =>
    {
        await NodeRow.GetAsync(connection, nodeId);
        string json = bench.Rig.GetRawText();
        Rig rig = RigFile.Parse(json);

        // The analysis refuses a rig before it looks at the trace, and it is kinder to do so before a shot is spent.
        ShotLocator.Locate(new ShotTrace(new double[100], sampleRate: 100), rig);
        if (bench.SpanId is { } spanId
            && Mismatch(rig, nodeId, await SpanStore.GetAsync(connection, spanId)) is { } mismatch)
        {
            throw new InputException(mismatch);
        }

        await connection.ExecuteAsync(
            """
            INSERT INTO benches (node_id, span_id, rig) VALUES (@nodeId, @SpanId, @json)
            ON CONFLICT (node_id) DO UPDATE SET span_id = @SpanId, rig = @json
            """,
            new { nodeId, bench.SpanId, json });
        return bench;
    });

    public Task<Bench> GetAsync(string nodeId) => database.ReadAsync(connection => GetAsync(connection, nodeId));

    public Task<IReadOnlyList<ListedBench>> ListAsync(string after, int limit) =>
        database.ReadAsync<IReadOnlyList<ListedBench>>(async connection =>
        [
            .. (await connection.QueryAsync<(string Node, string? Span)>(
                "SELECT node_id, span_id FROM benches WHERE node_id > @after ORDER BY node_id LIMIT @limit",
                new { after, limit })).Select(row => new ListedBench(row.Node, row.Span)),
        ]);

    /// <summary>Its shots stay.</summary>
    public Task RemoveAsync(string nodeId) => database.WriteAsync(async connection =>
    {
        await NodeRow.GetAsync(connection, nodeId);
        return await connection.ExecuteAsync("DELETE FROM benches WHERE node_id = @nodeId", new { nodeId });
    });

    /// <summary>Has a node watch for a shot on its rig as it now is, and gives the start second.</summary>
    public async Task<long> ArmAsync(string nodeId, WatchOrder order, CancellationToken cancellation)
    {
        Bench bench = await GetAsync(nodeId);
        var watch = new WatchRow
        {
            Kind = nameof(WatchKind.Shot),
            Owner = nodeId,
            NodeA = nodeId,
            NodeB = nodeId,
            SpanId = bench.SpanId,
            Rig = bench.Rig.GetRawText(),
        };
        return await watches.OrderAsync(watch, order, cancellation);
    }

    /// <exception cref="ProblemException">There is no such shot, or nothing was fitted to it.</exception>
    public async Task<ShotCurves> CurvesAsync(string nodeId, long startSecond) => StoredJson.Read<ShotCurves>(
        await database.ReadAsync(connection => connection.ExecuteScalarAsync<string?>(
            $"SELECT curves FROM watches WHERE {WatchRow.ByKey}",
            new { Kind = nameof(WatchKind.Shot), Owner = nodeId, StartSecond = startSecond })))
        ?? throw Problems.NotFound($"Node '{nodeId}' has no analysed trace from GPS second {startSecond}.");

    private static async Task<Bench> GetAsync(DbConnection connection, string nodeId)
    {
        await NodeRow.GetAsync(connection, nodeId);
        (string? rig, string? spanId) = await connection.QuerySingleOrDefaultAsync<(string?, string?)>(
            "SELECT rig, span_id FROM benches WHERE node_id = @nodeId", new { nodeId });
        return rig is null
            ? throw Problems.NotFound($"Node '{nodeId}' has no bench. Give it a rig first.")
            : new Bench(JsonElement.Parse(rig), spanId);
    }
}
