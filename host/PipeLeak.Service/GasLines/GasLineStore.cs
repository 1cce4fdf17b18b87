using System.Data.Common;
using Dapper;
using PipeLeak.Pipes;
using PipeLeak.Service.Api;
using PipeLeak.Service.Findings;
using PipeLeak.Service.Fleet;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.GasLines;

/// <summary>The gas lines that the service knows. Whoever writes locks a line before any of its spans.</summary>
internal sealed class GasLineStore(Database database, AcousticFindings acoustic)
{
    private const string Select = "SELECT id, line, watch FROM gas_lines WHERE";

    public Task<KnownLine> GetAsync(string id) => database.ReadAsync(connection => GetAsync(connection, id));

    public Task<IReadOnlyList<KnownLine>> ListAsync(string after, int limit) => database.ReadAsync(connection =>
        QueryAsync(connection, "id > @after ORDER BY id LIMIT @limit", new { after, limit }));

    public Task<CurvePoint[]> CurvesAsync(string id) => database.ReadAsync(async connection =>
    {
        await GetAsync(connection, id);
        return StoredJson.Read<CurvePoint[]>(await connection.ExecuteScalarAsync<string?>(
            "SELECT curves FROM gas_lines WHERE id = @id", new { id })) ?? [];
    });

    /// <summary>Adds a line or replaces its description. Its readings stay, and are watched afresh.</summary>
    /// <exception cref="InputException">The line is malformed, or names an unknown node or span.</exception>
    public Task<KnownLine> SetAsync(string id, LineDescription line) => database.ChangeFleetAsync(async connection =>
    {
        Given.Id(id, "gas line");
        line.Validate();
        foreach (string nodeId in new[] { line.InletNode, line.OutletNode }.OfType<string>())
        {
            await NodeRow.RequireAsync(connection, nodeId);
        }

        // Counting a claim supersedes a worker that is now watching the old description.
        await connection.ExecuteAsync(
            """
            INSERT INTO gas_lines (id, line, inlet_node, outlet_node) VALUES (@id, @json, @InletNode, @OutletNode)
            ON CONFLICT (id) DO UPDATE SET line = @json, inlet_node = @InletNode, outlet_node = @OutletNode,
                changes = gas_lines.changes + 1, claims = gas_lines.claims + 1, claimed_until = 0,
                watch = NULL, curves = NULL, evidence = NULL
            """,
            new { id, json = StoredJson.Write(line), line.InletNode, line.OutletNode });
        string[] before = await SpanIdsAsync(connection, id);
        await connection.ExecuteAsync("DELETE FROM gas_line_spans WHERE line_id = @id", new { id });
        foreach (SpanOnLine span in line.Spans ?? [])
        {
            await LayAsync(connection, id, line, span);
        }

        await RecheckAsync(connection, before.Union(await SpanIdsAsync(connection, id)));
        return new KnownLine(id, line, null);
    });

    /// <summary>Removes a line with its readings. Its findings stay.</summary>
    public Task RemoveAsync(string id) => database.ChangeFleetAsync(async connection =>
    {
        KnownLine line = await TouchAsync(connection, id);
        string[] spanIds = await SpanIdsAsync(connection, id);
        await connection.ExecuteAsync("DELETE FROM gas_lines WHERE id = @id", new { id });
        await RecheckAsync(connection, spanIds);
        return line;
    });

    /// <summary>Works the checks of these spans' findings out afresh.</summary>
    public async Task RecheckAsync(DbConnection connection, IEnumerable<string> spanIds)
    {
        foreach (string spanId in spanIds.Order(StringComparer.Ordinal))
        {
            await acoustic.ReviseAsync(connection, await SpanStore.LockAsync(connection, spanId));
        }
    }

    /// <summary>Locks a line until the transaction ends, and makes its watch due.</summary>
    public static async Task<KnownLine> TouchAsync(DbConnection connection, string id) =>
        await TryTouchAsync(connection, id) ?? throw Missing(id);

    /// <summary>The same, or null if there is no such line.</summary>
    public static async Task<KnownLine?> TryTouchAsync(DbConnection connection, string id)
    {
        await connection.ExecuteAsync("UPDATE gas_lines SET changes = changes + 1 WHERE id = @id", new { id });
        return (await QueryAsync(connection, "id = @id", new { id })).SingleOrDefault();
    }

    public static async Task<KnownLine> GetAsync(DbConnection connection, string id) =>
        (await QueryAsync(connection, "id = @id", new { id })).SingleOrDefault() ?? throw Missing(id);

    private static ProblemException Missing(string id) => Problems.NotFound($"There is no gas line '{id}'.");

    private static async Task<IReadOnlyList<KnownLine>> QueryAsync(
        DbConnection connection, string condition, object parameters) =>
        [.. (await connection.QueryAsync<(string Id, string Line, string? Watch)>($"{Select} {condition}", parameters))
            .Select(row => new KnownLine(
                row.Id,
                StoredJson.Read<LineDescription>(row.Line),
                StoredJson.Read<LineStatus>(row.Watch)))];

    private static async Task<string[]> SpanIdsAsync(DbConnection connection, string id) =>
        [.. await connection.QueryAsync<string>("SELECT span_id FROM gas_line_spans WHERE line_id = @id", new { id })];

    private static async Task LayAsync(DbConnection connection, string id, LineDescription line, SpanOnLine span)
    {
        PipeSpan pipe = (await SpanStore.GetAsync(connection, Given.Id(span.SpanId, "span"))).Pipe;
        if (pipe.Sections.Any(section => section.Pipe is { Fluid.IsGas: false }))
        {
            throw new InputException($"Span '{span.SpanId}' carries water. Give its sections \"fluid\": \"gas\".");
        }

        (double a, double b) = (span.Offset, span.FromInlet(pipe.Length));
        if (!(Math.Min(a, b) >= 0 && Math.Max(a, b) <= line.Length))
        {
            throw new InputException(
                $"Span '{span.SpanId}' would run from {a:F0} to {b:F0} m of a line of {line.Length:F0} m.");
        }

        const string Lay = "INSERT INTO gas_line_spans (span_id, line_id) VALUES (@SpanId, @id) ON CONFLICT DO NOTHING";
        if (await connection.ExecuteAsync(Lay, new { span.SpanId, id }) == 0)
        {
            throw Problems.Conflict($"Span '{span.SpanId}' already lies on a gas line.");
        }
    }
}
