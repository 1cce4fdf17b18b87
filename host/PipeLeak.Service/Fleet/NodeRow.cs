using System.Data.Common;
using Dapper;
using PipeLeak.Pipes;
using PipeLeak.Protocol;
using PipeLeak.Service.Api;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Fleet;

/// <summary>A time in which a node stays awake for a crew.</summary>
/// <param name="Until">At most 12 hours after its beginning.</param>
/// <param name="From">Now, by default.</param>
internal sealed record Booking(DateTimeOffset Until, DateTimeOffset? From = null);

/// <summary>A node, and how it is.</summary>
/// <param name="Id">As in its topics.</param>
/// <param name="Name">What users call it.</param>
/// <param name="Location">Where it sits.</param>
/// <param name="CheckIn">The longest that it sleeps out of touch, in s.</param>
/// <param name="Calibration">Of its sensors.</param>
/// <param name="Booking">Null if none lies ahead.</param>
/// <param name="State">Whether it can be reached.</param>
/// <param name="Health">Null until it has been seen.</param>
internal sealed record FleetNode(
    string Id,
    string Name,
    GeoPoint? Location,
    int CheckIn,
    Calibration Calibration,
    Booking? Booking,
    NodeState State,
    Health? Health);

/// <summary>A node as the database holds it.</summary>
internal sealed class NodeRow
{
    private const string Select = """
        SELECT id, COALESCE(name, id) AS Name, latitude, longitude, calibration, check_in AS CheckIn,
            crew_from AS CrewFrom, crew_to AS CrewTo, revision, health, seen_at AS SeenAt
        FROM nodes WHERE removed_at IS NULL AND
        """;

    public required string Id { get; init; }

    public required string Name { get; init; }

    public double? Latitude { get; init; }

    public double? Longitude { get; init; }

    public string? Calibration { get; init; }

    public int CheckIn { get; init; }

    public long? CrewFrom { get; init; }

    public long? CrewTo { get; init; }

    public long Revision { get; init; }

    public byte[]? Health { get; init; }

    public long SeenAt { get; init; }

    /// <summary>Null until the node has been seen.</summary>
    public NodeStatus? Status => Health is not null && NodeHealth.Decode(Health, out _) is { } message
        ? new NodeStatus(message, DateTimeOffset.FromUnixTimeMilliseconds(SeenAt), TimeSpan.FromSeconds(CheckIn))
        : null;

    public CrewCommand? Booking => (CrewFrom, CrewTo) is (long from, long to) ? new CrewCommand(from, to) : null;

    private Calibration Sensors => StoredJson.Read<Calibration>(Calibration) ?? new();

    /// <summary>The nodes that meet a condition, which is constant SQL: values go in the parameters.</summary>
    public static async Task<NodeRow[]> QueryAsync(DbConnection connection, string condition, object? parameters) =>
        [.. await connection.QueryAsync<NodeRow>($"{Select} {condition}", parameters)];

    /// <exception cref="ProblemException">There is no such node.</exception>
    public static async Task<NodeRow> GetAsync(DbConnection connection, string id) =>
        (await QueryAsync(connection, "id = @id", new { id })).SingleOrDefault()
        ?? throw Problems.NotFound($"There is no node '{id}'.");

    /// <summary>Checks a node that a request's body names.</summary>
    /// <exception cref="InputException">There is no such node.</exception>
    public static async Task RequireAsync(DbConnection connection, string id)
    {
        if (await QueryAsync(connection, "id = @id", new { id = Given.Id(id, "node") }) is [])
        {
            throw new InputException($"There is no node '{id}'. Register it first.");
        }
    }

    /// <summary>What the node must be told, given its spans. Those that have a schedule have the same one.</summary>
    public NodeSettings ToSettings(IReadOnlyList<WatchedSpan> spans)
    {
        NodeSettings settings = spans.Select(span => span.Schedule).OfType<Schedule>().FirstOrDefault()?.ToSettings()
            ?? new NodeSettings();
        settings.Revision = Revision;
        settings.Partners = [.. spans.Select(span => span.PartnerOf(Id)).Distinct().Take(NodeSettings.MaxPartners)];
        settings.CheckInMinutes = CheckIn / 60;
        settings.Calibration = Sensors;
        return settings;
    }

    public FleetNode ToNode(DateTimeOffset now)
    {
        NodeStatus? status = Status;
        return new FleetNode(
            Id,
            Name,
            (Latitude, Longitude) is (double latitude, double longitude) ? new GeoPoint(latitude, longitude) : null,
            CheckIn,
            Sensors,
            Booking is { } booking && booking.UntilSecond > GpsTime.SecondOf(now)
                ? new Booking(GpsTime.ToUtc(booking.UntilSecond), GpsTime.ToUtc(booking.FromSecond))
                : null,
            status?.StateAt(now) ?? NodeState.NeverSeen,
            status?.HealthAt(now, Revision));
    }
}
