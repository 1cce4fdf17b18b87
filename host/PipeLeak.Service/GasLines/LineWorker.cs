using System.Data.Common;
using Dapper;
using Microsoft.Extensions.Logging;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.GasLines;

/// <summary>The right to watch a line, whose description is given as stored, after so many changes.</summary>
internal sealed record LineClaim(string Id, string Line, long Claims, long Changes);

/// <summary>Runs the watch on each line that has news.</summary>
internal sealed class LineWorker(Database database, GasLineStore lines, TimeProvider time, ILogger<LineWorker> log)
    : QueueWorker(time, log)
{
    /// <summary>Each revision of a finding is an event, so drifting figures are passed on this often.</summary>
    private static readonly TimeSpan RevisionInterval = TimeSpan.FromMinutes(15);

    /// <summary>The line that was watched longest ago goes first.</summary>
    public WorkQueue<LineClaim> Queue { get; } = new(database, time)
    {
        Table = "gas_lines",
        Key = "id",
        Due = "changes > watched",
        Order = "claimed_until",
        Columns = "id, line, claims, changes",
        Lease = TimeSpan.FromMinutes(2), // far longer than a run on a full window takes
    };

    public override async Task<bool> WorkOnceAsync(CancellationToken cancellation) =>
        await Queue.ClaimAsync() is { } claim && await CompleteAsync(claim);

    /// <summary>Watches a claimed line. False if a later claim has superseded this one.</summary>
    public async Task<bool> CompleteAsync(LineClaim claim)
    {
        LineDescription line = StoredJson.Read<LineDescription>(claim.Line);
        (EndReading[] quiet, EndReading[] recent) =
            await database.ReadAsync(connection => ReadAsync(connection, claim.Id, line));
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
                    now = Time.UnixMilliseconds(),
                    watch = StoredJson.Write(evidence.Status),
                    curves = StoredJson.Write(curves),
                });
            if (held)
            {
                await PassOnAsync(connection, claim.Id, line, evidence);
            }

            return held;
        });
    }

    private static async Task<(EndReading[] Quiet, EndReading[] Recent)> ReadAsync(
        DbConnection connection, string id, LineDescription line)
    {
        (DateTimeOffset from, DateTimeOffset until) = line.Calibration;

        // What a mended leak did must not raise it again.
        DateTimeOffset since = await LineFindings.LastRepairAsync(connection, id) is { } repair && repair > until
            ? repair
            : until;
        return (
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
            Log.LineFailed(fault, id);
            string reason = $"The watch failed: {fault.Message.TrimEnd('.')}.";
            return (LineEvidence.None(LineState.Inconclusive, reason, recent.LastOrDefault()?.Time), []);
        }
    }

    private async Task PassOnAsync(DbConnection connection, string id, LineDescription line, LineEvidence evidence)
    {
        LineEvidence? old = StoredJson.Read<LineEvidence>(await connection.ExecuteScalarAsync<string?>(
            "SELECT evidence FROM gas_lines WHERE id = @id", new { id }));
        TimeSpan? advance = evidence.Status.AsOf - old?.Status.AsOf;
        if (advance > TimeSpan.Zero && advance < RevisionInterval
            && (old!.Status.State, old.Leaks.Length) == (evidence.Status.State, evidence.Leaks.Length))
        {
            return;
        }

        await connection.ExecuteAsync(
            "UPDATE gas_lines SET evidence = @json WHERE id = @id",
            new { id, json = StoredJson.Write(evidence) });
        await LineFindings.ReviseAsync(connection, id, line, evidence, Time.GetUtcNow());
        await lines.RecheckAsync(connection, (line.Spans ?? []).Select(span => span.SpanId));
    }
}
