using System.Data.Common;
using Dapper;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using PipeLeak.Protocol;
using PipeLeak.Records;
using PipeLeak.Service.Analysis;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Pressure;

/// <summary>Analyses each watch whose captures are here. As with surveys, any number may run and any may die.</summary>
internal sealed partial class WatchWorker(
    Database database,
    CaptureStore captures,
    IEnumerable<IWatchAnalyst> analysts,
    TimeProvider time,
    ILogger<WatchWorker> log) : BackgroundService
{
    /// <summary>Far longer than a shot's fit takes.</summary>
    public static readonly TimeSpan Lease = TimeSpan.FromMinutes(2);

    private const string Due = $"result IS NULL AND claimed_until <= @now AND {WatchRow.IsCaptured}";
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(0.5);

    /// <summary>Takes the oldest watch that is due, or gives null.</summary>
    public async Task<WatchRow?> ClaimAsync()
    {
        long now = time.UnixMilliseconds();

        // Nearly every look finds nothing, and should not queue for the right to write.
        bool any = await database.ReadAsync(connection =>
            connection.ExecuteScalarAsync<bool>($"SELECT EXISTS (SELECT 1 FROM watches WHERE {Due})", new { now }));
        return !any ? null : await database.WriteAsync(connection => connection.QuerySingleOrDefaultAsync<WatchRow>(
            $"""
            UPDATE watches SET claims = claims + 1, claimed_until = @until WHERE (kind, owner, start_second) = (
                SELECT kind, owner, start_second FROM watches WHERE {Due}
                ORDER BY start_second LIMIT 1 {database.SkipLocked})
            RETURNING {WatchRow.Columns}
            """,
            new { now, until = now + (long)Lease.TotalMilliseconds }));
    }

    /// <summary>Analyses a claimed watch. False if a later claim has superseded this one.</summary>
    public async Task<bool> CompleteAsync(WatchRow claim, CancellationToken cancellation)
    {
        Conclusion conclude = await AnalyseAsync(claim, cancellation);
        return await database.WriteAsync(async connection =>
        {
            const string StillHeld =
                $"UPDATE watches SET claims = claims WHERE {WatchRow.ByKey} AND claims = @Claims AND result IS NULL";
            return await connection.ExecuteAsync(StillHeld, claim) == 1 && await connection.ExecuteAsync(
                $"UPDATE watches SET result = @Result WHERE {WatchRow.ByKey}",
                claim with { Result = StoredJson.WriteOrNull(await conclude(connection)) }) == 1;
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
                    await CompleteAsync(claim, stoppingToken);
                }
            }
            catch (Exception outage) when (outage is not OperationCanceledException)
            {
                // The claim lapses, and the other watches go on.
                log.DatabaseFailed(outage);
            }
        }
    }

    private async Task<Conclusion> AnalyseAsync(WatchRow watch, CancellationToken cancellation)
    {
        IWatchAnalyst analyst = analysts.Single(each => each.Kind.ToString() == watch.Kind);
        try
        {
            return watch.Claims > SurveyWorker.MostClaims
                ? GiveUp($"The analysis was begun {SurveyWorker.MostClaims} times and never finished.")
                : await analyst.AnalyseAsync(
                    watch,
                    await Task.WhenAll(watch.Nodes().Select(nodeId => UnpackAsync(nodeId, watch.StartSecond))),
                    cancellation);
        }
        catch (InvalidDataException unusable)
        {
            return GiveUp(unusable.Message);
        }
        catch (Exception fault) when (fault is not (DbException or OperationCanceledException))
        {
            // The same captures would fail the same way again.
            AnalysisFailed(log, fault, watch.Owner, watch.StartSecond);
            return GiveUp($"The analysis failed: {fault.Message.TrimEnd('.')}.");
        }

        Conclusion GiveUp(string reason) => _ => Task.FromResult(analyst.Inconclusive(reason));
    }

    private async Task<PressureRecord> UnpackAsync(string nodeId, long startSecond)
    {
        IEnumerable<byte[]> messages = await captures.ReadAsync(nodeId, startSecond);
        try
        {
            return PressureRecord.Unpack(
                messages.Select(message => PressureBlock.Decode(message, out _)).OfType<PressureBlock>());
        }
        catch (InvalidDataException unusable)
        {
            throw new InvalidDataException($"Node {nodeId}: {unusable.Message}", unusable);
        }
    }

    [LoggerMessage(LogLevel.Error, "The watch of {Owner} at GPS second {StartSecond} could not be analysed.")]
    private static partial void AnalysisFailed(ILogger log, Exception failure, string owner, long startSecond);
}
