using System.Data.Common;
using Dapper;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.GasLines;

/// <summary>The right to watch a line as it stood after so many changes.</summary>
internal sealed record LineClaim(string Id, long Claims, long Changes);

/// <summary>Runs the watch on each line that has news. Any number may run, and any may die.</summary>
internal sealed partial class LineWorker(
    Database database, GasLineStore lines, TimeProvider time, ILogger<LineWorker> log) : BackgroundService
{
    /// <summary>Far longer than a run on a full window takes.</summary>
    public static readonly TimeSpan Lease = TimeSpan.FromMinutes(2);

    private const string Due = "changes > watched AND claimed_until <= @now";
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(0.5);

    /// <summary>Each revision of a finding is an event, so drifting figures are passed on this often.</summary>
    private static readonly TimeSpan RevisionInterval = TimeSpan.FromMinutes(15);

    /// <summary>Takes the line that is due and was watched longest ago, or gives null.</summary>
    public async Task<LineClaim?> ClaimAsync()
    {
        long now = time.UnixMilliseconds();
        bool any = await database.ReadAsync(connection =>
            connection.ExecuteScalarAsync<bool>($"SELECT EXISTS (SELECT 1 FROM gas_lines WHERE {Due})", new { now }));
        return !any ? null : await database.WriteAsync(connection => connection.QuerySingleOrDefaultAsync<LineClaim>(
            $"""
            UPDATE gas_lines SET claims = claims + 1, claimed_until = @until WHERE id = (
                SELECT id FROM gas_lines WHERE {Due} ORDER BY claimed_until LIMIT 1 {database.SkipLocked})
            RETURNING id, claims, changes
            """,
            new { now, until = now + (long)Lease.TotalMilliseconds }));
    }

    /// <summary>Watches a claimed line. False if a later claim has superseded this one.</summary>
    public async Task<bool> CompleteAsync(LineClaim claim)
    {
        (LineDescription line, EndReading[] quiet, EndReading[] recent) =
            await database.ReadAsync(connection => ReadAsync(connection, claim.Id));
        (LineEvidence evidence, CurvePoint[] curves) = Analyse(claim.Id, line, quiet, recent);
        return await database.WriteAsync(async connection =>
        {
            bool held = 1 == await connection.ExecuteAsync(
                """
                UPDATE gas_lines SET watched = @Changes, claimed_until = @now, watch = @watch, curves = @curves
                WHERE id = @Id AND claims = @Claims
                """,
                new
                {
                    claim.Id,
                    claim.Claims,
                    claim.Changes,
                    now = time.UnixMilliseconds(),
                    watch = StoredJson.WriteOrNull(evidence.Status),
                    curves = StoredJson.WriteOrNull(curves),
                });
            if (held)
            {
                await PassOnAsync(connection, claim.Id, line, evidence);
            }

            return held;
        });
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            await Task.Delay(PollInterval, time, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            try
            {
                while (!stoppingToken.IsCancellationRequested && await ClaimAsync() is { } claim)
                {
                    await CompleteAsync(claim);
                }
            }
            catch (Exception outage) when (outage is not OperationCanceledException)
            {
                // The claim lapses, and the other lines go on.
                log.DatabaseFailed(outage);
            }
        }
    }

    private static async Task<(LineDescription, EndReading[], EndReading[])> ReadAsync(
        DbConnection connection, string id)
    {
        LineDescription line = (await GasLineStore.GetAsync(connection, id)).Line;
        (DateTimeOffset from, DateTimeOffset until) = line.Calibration;

        // What a mended leak did must not raise it again.
        DateTimeOffset since = await LineFindings.LastRepairAsync(connection, id) is { } repair && repair > until
            ? repair
            : until;
        return (
            line,
            await ReadingStore.WindowAsync(connection, id, from, until),
            await ReadingStore.WindowAsync(connection, id, since, DateTimeOffset.MaxValue));
    }

    private (LineEvidence, CurvePoint[]) Analyse(
        string id, LineDescription line, EndReading[] quiet, EndReading[] recent)
    {
        try
        {
            return LineAnalysis.Run(line, quiet, recent);
        }
        catch (Exception fault)
        {
            // The same readings would fail the same way again.
            WatchFailed(log, fault, id);
            string reason = $"The watch failed: {fault.Message.TrimEnd('.')}.";
            return (LineEvidence.None(LineState.Inconclusive, reason, recent.LastOrDefault()?.Time), []);
        }
    }

    private async Task PassOnAsync(DbConnection connection, string id, LineDescription line, LineEvidence evidence)
    {
        LineEvidence? old = StoredJson.ReadOrNull<LineEvidence>(await connection.ExecuteScalarAsync<string?>(
            "SELECT evidence FROM gas_lines WHERE id = @id", new { id }));
        TimeSpan? advance = evidence.Status.AsOf - old?.Status.AsOf;
        if (advance > TimeSpan.Zero && advance < RevisionInterval
            && (old!.Status.State, old.Leaks.Length) == (evidence.Status.State, evidence.Leaks.Length))
        {
            return;
        }

        await connection.ExecuteAsync(
            "UPDATE gas_lines SET evidence = @json WHERE id = @id",
            new { id, json = StoredJson.WriteOrNull(evidence) });
        await LineFindings.ReviseAsync(connection, id, line, evidence, time.GetUtcNow());
        await lines.RecheckAsync(connection, (line.Spans ?? []).Select(span => span.SpanId));
    }

    [LoggerMessage(LogLevel.Error, "Gas line {LineId} could not be watched.")]
    private static partial void WatchFailed(ILogger log, Exception failure, string lineId);
}
