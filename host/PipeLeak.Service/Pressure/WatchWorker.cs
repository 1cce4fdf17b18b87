using System.Data.Common;
using Dapper;
using Microsoft.Extensions.Logging;
using PipeLeak.Protocol;
using PipeLeak.Records;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Pressure;

/// <summary>Analyses each watch whose captures are here.</summary>
internal sealed class WatchWorker(
    Database database,
    CaptureStore captures,
    IEnumerable<IWatchAnalyst> analysts,
    TimeProvider time,
    ILogger<WatchWorker> log) : QueueWorker(time, log)
{
    public WorkQueue<WatchRow> Queue { get; } = new(database, time)
    {
        Table = "watches",
        Key = "kind, owner, start_second",
        Due = $"result IS NULL AND {WatchRow.IsCaptured}",
        Order = "start_second",
        Columns = WatchRow.Columns,
        Lease = TimeSpan.FromMinutes(2), // far longer than a shot's fit takes
    };

    public override async Task<bool> WorkOnceAsync(CancellationToken cancellation) =>
        await Queue.ClaimAsync() is { } claim && await CompleteAsync(claim, cancellation);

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
                claim with { Result = StoredJson.Write(await conclude(connection)) }) == 1;
        });
    }

    private async Task<Conclusion> AnalyseAsync(WatchRow watch, CancellationToken cancellation)
    {
        IWatchAnalyst analyst = analysts.Single(each => each.Kind.ToString() == watch.Kind);
        try
        {
            return watch.Claims > MostClaims
                ? GiveUp($"The analysis was begun {MostClaims} times and never finished.")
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
            Log.WatchFailed(fault, watch.Owner, watch.StartSecond);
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
}
