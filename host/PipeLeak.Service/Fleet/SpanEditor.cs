using System.Data.Common;
using Dapper;
using PipeLeak.Pipes;
using PipeLeak.Protocol;
using PipeLeak.Service.Api;
using PipeLeak.Service.Findings;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Fleet;

/// <summary>A span to put under watch.</summary>
/// <param name="NodeA">The registered node from which positions are measured.</param>
/// <param name="NodeB">The one at the other end.</param>
/// <param name="Sections">In order from A.</param>
/// <param name="Id">1 to 32 ASCII letters, digits, '-' or '_'. By default one is made.</param>
/// <param name="Name">Up to 200 characters.</param>
/// <param name="Route">Its line on the map, from A to B.</param>
internal sealed record NewSpan(
    string NodeA,
    string NodeB,
    IReadOnlyList<SectionDescription> Sections,
    string? Id = null,
    string? Name = null,
    IReadOnlyList<GeoPoint>? Route = null);

/// <summary>What to change of a span. A field that is left out stays as it is.</summary>
/// <param name="Name">Up to 200 characters.</param>
/// <param name="Sections">Other sections have the kept surveys analysed again.</param>
/// <param name="Route">An empty one removes it.</param>
internal sealed record SpanChange(
    string? Name = null, IReadOnlyList<SectionDescription>? Sections = null, IReadOnlyList<GeoPoint>? Route = null);

/// <summary>Makes users' changes to spans, and keeps the fleet one that its nodes can serve.</summary>
internal sealed class SpanEditor(Database database, SpanStore spans, AcousticFindings findings, TimeProvider time)
{
    public const int MostPoints = 1000;

    /// <exception cref="ProblemException">There is no such span.</exception>
    public static async Task<WatchedSpan> GetAsync(DbConnection connection, string id) =>
        (await SpanRow.QueryAsync(connection, "id = @id", new { id })).SingleOrDefault()
        ?? throw Problems.NotFound($"There is no span '{id}'.");

    /// <exception cref="ProblemException">There is no such span, or it is retired.</exception>
    public static async Task<WatchedSpan> GetInUseAsync(DbConnection connection, string id) =>
        await GetAsync(connection, id) is { Retired: false } span
            ? span
            : throw Problems.Conflict($"Span '{id}' is retired.");

    public Task<WatchedSpan> GetAsync(string id) => database.ReadAsync(connection => GetAsync(connection, id));

    public Task<IReadOnlyList<WatchedSpan>> ListAsync(bool retired, string after, int limit) =>
        database.ReadAsync<IReadOnlyList<WatchedSpan>>(async connection => await SpanRow.QueryAsync(
            connection,
            "(retired_at IS NOT NULL) = @retired AND id > @after ORDER BY id LIMIT @limit",
            new { retired, after, limit }));

    public Task<WatchedSpan> AddAsync(NewSpan given) => database.ChangeFleetAsync(async connection =>
    {
        string id = Given.Id(given.Id ?? Guid.CreateVersion7(time.GetUtcNow()).ToString("N"), "span");
        var span = new WatchedSpan(id, given.NodeA, given.NodeB, SectionDescription.ToSpan(given.Sections))
        {
            Name = Given.Name(given.Name ?? $"{given.NodeA} to {given.NodeB}"),
            Route = ToRoute(given.Route ?? []),
        };
        RequireRouteToFit(span);
        if (await SpanRow.QueryAsync(connection, "id = @id", new { id }) is not [])
        {
            throw Problems.Conflict($"There is already a span '{id}'.");
        }

        await RequireRoomAsync(connection, span.NodeA, span.NodeB);
        await RequireRoomAsync(connection, span.NodeB, span.NodeA);
        return await spans.AddAsync(connection, span);
    });

    public Task<WatchedSpan> ChangeAsync(string id, SpanChange change) => database.WriteAsync(async connection =>
    {
        await GetAsync(connection, id);
        WatchedSpan old = await SpanStore.LockAsync(connection, id);
        PipeSpan pipe = change.Sections is null ? old.Pipe : SectionDescription.ToSpan(change.Sections);
        WatchedSpan span = old with
        {
            Name = change.Name is null ? old.Name : Given.Name(change.Name),
            Route = change.Route is null ? old.Route : ToRoute(change.Route),
            Pipe = pipe,
            Correction = Speeds(pipe).SequenceEqual(Speeds(old.Pipe)) ? old.Correction : null,
        };
        RequireRouteToFit(span);
        return await findings.ReviseAsync(connection, await SpanStore.ReplaceAsync(connection, old, span));
    });

    /// <summary>Frees a span's nodes. Its surveys and findings remain, less those that have not begun.</summary>
    public Task RetireAsync(string id) => database.ChangeFleetAsync(async connection =>
    {
        WatchedSpan span = await GetAsync(connection, id);
        await NodeStore.ReviseAsync(connection, span.Ends);
        return await connection.ExecuteAsync(
            """
            UPDATE spans SET retired_at = COALESCE(retired_at, @now), schedule = NULL, next_second = NULL
            WHERE id = @id;
            DELETE FROM orders WHERE span_id = @id AND start_second > @second;
            DELETE FROM surveys WHERE span_id = @id AND start_second > @second AND result IS NULL
            """,
            new { id, now = time.UnixMilliseconds(), second = time.GpsSecond() });
    });

    private static IEnumerable<double> Speeds(PipeSpan pipe) => pipe.Sections.Select(section => section.Speed);

    private static SpanRoute? ToRoute(IReadOnlyList<GeoPoint> points) => points.Count switch
    {
        0 => null,
        1 or > MostPoints => throw new InputException($"A route needs 2 to {MostPoints} points, not {points.Count}."),
        _ => new SpanRoute([.. points.Select((point, index) => Given.Place(point, $"route[{index}]"))]),
    };

    /// <summary>Positions are spread over the route in proportion, so a wrong one would mark the wrong place.</summary>
    private static void RequireRouteToFit(WatchedSpan span)
    {
        // Room for risers, bends and a phone's GPS.
        double allowed = 10 + (0.1 * span.Pipe.Length);
        if (span.Route is { Length: var drawn } && Math.Abs(drawn - span.Pipe.Length) > allowed)
        {
            throw new InputException(
                $"The route is {drawn:F0} m long and the sections {span.Pipe.Length:F0} m. " +
                $"They must agree within {allowed:F0} m.");
        }
    }

    private static async Task RequireRoomAsync(DbConnection connection, string nodeId, string partner)
    {
        await NodeRow.RequireAsync(connection, nodeId);
        WatchedSpan[] spans = await SpanRow.AtNodeAsync(connection, nodeId);
        if (spans.FirstOrDefault(span => span.PartnerOf(nodeId) == partner) is { } twin)
        {
            // A pair that has moved on would otherwise report its new leak on the old street too.
            throw Problems.Conflict($"These nodes are already the ends of span '{twin.Id}'. Retire it first.");
        }

        if (spans.Length >= NodeSettings.MaxPartners)
        {
            throw Problems.Conflict($"Node '{nodeId}' is already on {spans.Length} spans, the most that it can serve.");
        }
    }
}
