using System.Data.Common;
using Dapper;
using PipeLeak.Pipes;
using PipeLeak.Protocol;
using PipeLeak.Service.Api;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Fleet;

/// <summary>What to change of a node. A field that is left out stays as it is.</summary>
/// <param name="Name">Up to 200 characters.</param>
/// <param name="Location">Where it sits.</param>
/// <param name="CheckIn">The longest that it may sleep out of touch: 300 to 86,400 s, in whole minutes.</param>
/// <param name="Calibration">A field that is left out of it takes the reference board's value.</param>
internal sealed record NodeChange(
    string? Name = null, GeoPoint? Location = null, int? CheckIn = null, Calibration? Calibration = null);

/// <summary>The nodes that the service knows.</summary>
internal sealed class NodeStore(Database database, TimeProvider time)
{
    /// <summary>Notes that what these nodes must be told has changed, for <see cref="SettingsPublisher"/>.</summary>
    public static Task ReviseAsync(DbConnection connection, params IEnumerable<string> nodeIds) =>
        connection.ExecuteAsync(
            "UPDATE nodes SET revision = revision + 1, published_at = NULL WHERE id = @id",
            nodeIds.Select(id => new { id }).ToArray());

    public Task<FleetNode> GetAsync(string id) => database.ReadAsync(connection => GetAsync(connection, id));

    public Task<IReadOnlyList<FleetNode>> ListAsync(string after, int limit) =>
        database.ReadAsync<IReadOnlyList<FleetNode>>(async connection =>
        [
            .. (await NodeRow.QueryAsync(connection, "id > @after ORDER BY id LIMIT @limit", new { after, limit }))
                .Select(row => row.ToNode(time.GetUtcNow())),
        ]);

    /// <summary>Registers a node. One that was removed comes back with its records, and nothing else.</summary>
    public Task<FleetNode> AddAsync(string id, NodeChange description) => database.WriteAsync(async connection =>
    {
        int added = await connection.ExecuteAsync(
            """
            INSERT INTO nodes (id, registered_at) VALUES (@id, @now)
            ON CONFLICT (id) DO UPDATE SET removed_at = NULL, registered_at = @now, name = NULL, latitude = NULL,
                longitude = NULL, calibration = NULL, check_in = excluded.check_in, crew_from = NULL, crew_to = NULL,
                health = NULL, seen_at = NULL, revision = nodes.revision + 1, published_at = NULL
            WHERE nodes.removed_at IS NOT NULL
            """,
            new { id = Given.Id(id, "node"), now = time.UnixMilliseconds() });
        return added == 1
            ? await ChangeAsync(connection, id, description)
            : throw Problems.Conflict($"There is already a node '{id}'.");
    });

    public Task<FleetNode> ChangeAsync(string id, NodeChange change) =>
        database.WriteAsync(connection => ChangeAsync(connection, id, change));

    public Task RemoveAsync(string id) => database.ChangeFleetAsync(async connection =>
    {
        await NodeRow.GetAsync(connection, id);
        return await SpanRow.AtNodeAsync(connection, id) is [var span, ..]
            ? throw Problems.Conflict($"Node '{id}' is an end of span '{span.Id}'. Retire the span first.")
            : await connection.ExecuteAsync(
                """
                UPDATE nodes SET removed_at = @now WHERE id = @id;
                DELETE FROM node_credentials WHERE node_id = @id;
                DELETE FROM benches WHERE node_id = @id
                """,
                new { id, now = time.UnixMilliseconds() });
    });

    /// <summary>Replaces a node's booking. It learns of it at its next contact.</summary>
    public async Task<FleetNode> BookAsync(string id, Booking booking)
    {
        FleetNode node = await GetAsync(id);
        long now = time.GpsSecond(), until = GpsTime.SecondOf(booking.Until);
        long from = Math.Max(now, booking.From is { } given ? GpsTime.SecondOf(given) : now);
        if (until <= from || until - from > CrewCommand.MaxLength || until > now + (365 * TimeSpan.SecondsPerDay))
        {
            throw new InputException("A booking ends after it begins, lasts up to 12 hours, and lies within a year.");
        }

        return node is { State: NodeState.Asleep, Health: { } health } && health.NextContact >= booking.Until
            ? throw Problems.Conflict(
                $"Node '{id}' is asleep until {health.NextContact:u}, so it would not hear of this booking. " +
                "Book a later time, or close its crew switch.")
            : await StoreBookingAsync(id, from, until);
    }

    /// <summary>Cancels a node's booking, and sends it to sleep if it is awake.</summary>
    public Task DismissAsync(string id)
    {
        long now = time.GpsSecond();
        return StoreBookingAsync(id, now, now);
    }

    private static int WholeMinutes(int checkIn) => Given.Between(checkIn, 300, 86_400, "checkIn") % 60 == 0
        ? checkIn
        : throw new InputException($"'checkIn' must be whole minutes, given in seconds, not {checkIn}.");

    private Task<FleetNode> StoreBookingAsync(string id, long from, long until) =>
        database.WriteAsync(async connection =>
        {
            await connection.ExecuteAsync(
                "UPDATE nodes SET crew_from = @from, crew_to = @until WHERE id = @id", new { id, from, until });
            await ReviseAsync(connection, id);
            return await GetAsync(connection, id);
        });

    private async Task<FleetNode> ChangeAsync(DbConnection connection, string id, NodeChange change)
    {
        GeoPoint? location = change.Location is null ? null : Given.Place(change.Location, "location");
        await connection.ExecuteAsync(
            """
            UPDATE nodes SET name = COALESCE(@name, name), latitude = COALESCE(@Latitude, latitude),
                longitude = COALESCE(@Longitude, longitude), check_in = COALESCE(@checkIn, check_in),
                calibration = COALESCE(@calibration, calibration)
            WHERE id = @id
            """,
            new
            {
                id,
                name = change.Name is null ? null : Given.Name(change.Name),
                location?.Latitude,
                location?.Longitude,
                checkIn = change.CheckIn is { } seconds ? WholeMinutes(seconds) : (int?)null,
                calibration = change.Calibration is { } given ? StoredJson.Write(Given.Calibration(given)) : null,
            });
        if (change.CheckIn is not null || change.Calibration is not null)
        {
            await ReviseAsync(connection, id);
        }

        return await GetAsync(connection, id);
    }

    private async Task<FleetNode> GetAsync(DbConnection connection, string id) =>
        (await NodeRow.GetAsync(connection, id)).ToNode(time.GetUtcNow());
}
