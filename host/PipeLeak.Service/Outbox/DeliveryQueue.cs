using Dapper;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Outbox;

/// <summary>Where events go: a webhook, or the broker, which has neither URL nor secret.</summary>
internal sealed record Destination(string Id, string? Url, string? Secret)
{
    public const string Broker = "mqtt";
}

/// <summary>A claimed event. <paramref name="Attempt"/> counts from 1, and tells this claim from later ones.</summary>
internal sealed record Delivery(string EventId, string Body, int Attempt);

/// <summary>The outbox's rows. They are claimed for a time, so any number of instances may deliver, and die.</summary>
internal sealed class DeliveryQueue(Database database, TimeProvider time)
{
    /// <summary>With <see cref="Pause"/>, about three days: an outage over a weekend loses nothing.</summary>
    public const int MostAttempts = 80;

    /// <summary>After this long, a claim's holder is taken for dead.</summary>
    public static readonly TimeSpan Lease = TimeSpan.FromMinutes(1);

    private const int MostAtOnce = 16;

    /// <summary>Due, and not behind an earlier event of its subject that is still being tried.</summary>
    private const string IsReady =
        """
        d.failed_at IS NULL AND d.due_at <= @now AND NOT EXISTS (
            SELECT 1 FROM deliveries earlier
            WHERE earlier.destination = d.destination AND earlier.subject = d.subject
                AND earlier.revision < d.revision AND earlier.failed_at IS NULL)
        """;

    /// <summary>The wait after a failed attempt: 5 s, doubling up to an hour.</summary>
    public static TimeSpan Pause(int attempt) => TimeSpan.FromSeconds(Math.Min(3600, 5 * Math.Pow(2, attempt - 1)));

    /// <summary>The destinations for which an event is ready.</summary>
    public Task<Destination[]> WaitingAsync() => database.ReadAsync(async connection =>
    {
        var rows = await connection.QueryAsync<(string Id, string? Url, string? Secret)>(
            $"""
            SELECT id, url, secret
            FROM (SELECT id, url, secret FROM webhooks UNION ALL SELECT '{Destination.Broker}', NULL, NULL) AS known
            WHERE EXISTS (SELECT 1 FROM deliveries d WHERE d.destination = known.id AND {IsReady})
            """,
            new { now = time.UnixMilliseconds() });
        return rows.Select(row => new Destination(row.Id, row.Url, row.Secret)).ToArray();
    });

    /// <summary>Claims some of a destination's ready events.</summary>
    public Task<Delivery[]> ClaimAsync(string destination) => database.WriteAsync(async connection =>
    {
        long now = time.UnixMilliseconds();
        var rows = await connection.QueryAsync<(string EventId, string Body, int Attempt)>(
            $"""
            UPDATE deliveries SET attempts = attempts + 1, due_at = @until
            WHERE destination = @destination AND due_at <= @now AND event_id IN (
                SELECT d.event_id FROM deliveries d WHERE d.destination = @destination AND {IsReady}
                ORDER BY d.due_at LIMIT {MostAtOnce} {database.SkipLocked})
            RETURNING event_id, body, attempts
            """,
            new { destination, now, until = now + (long)Lease.TotalMilliseconds });
        return rows.Select(row => new Delivery(row.EventId, row.Body, row.Attempt)).ToArray();
    });

    /// <summary>Removes the events that met no error, and puts the others off or gives them up.</summary>
    public Task SettleAsync(string destination, IEnumerable<(Delivery Delivery, string? Error)> outcomes) =>
        database.WriteAsync(async connection =>
        {
            const string Claimed = "destination = @destination AND event_id = @EventId AND attempts = @Attempt";
            long now = time.UnixMilliseconds();
            foreach ((Delivery delivery, string? error) in outcomes)
            {
                long due = now + (long)Pause(delivery.Attempt).TotalMilliseconds;

                // Only webhooks have a route by which to try again, so the broker is never given up.
                long? failed = delivery.Attempt >= MostAttempts && destination != Destination.Broker ? now : null;
                await connection.ExecuteAsync(
                    error is null
                        ? $"DELETE FROM deliveries WHERE {Claimed}"
                        : $"UPDATE deliveries SET due_at = @due, failed_at = @failed, error = @error WHERE {Claimed}",
                    new { destination, delivery.EventId, delivery.Attempt, due, failed, error });
            }

            return true;
        });
}
