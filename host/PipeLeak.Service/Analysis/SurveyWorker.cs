using System.Data.Common;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using PipeLeak.Acoustics;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Analysis;

/// <summary>
/// Analyses each survey that is due. It keeps nothing in memory, so any number may run, and any may die.
/// </summary>
internal sealed class SurveyWorker(
    FleetStore fleet, RecordStore records, SurveyStore surveys, TimeProvider time, ILogger<SurveyWorker> log)
    : BackgroundService
{
    /// <summary>
    /// A survey that has outlasted this many claims is given up, in case it is what ends their holders.
    /// </summary>
    public const int MostClaims = 5;

    /// <summary>Bounds the memory that analyses take on a large machine.</summary>
    private const int MostAtOnce = 8;

    /// <summary>How soon work is found that nobody announced: another instance's, or one whose lease ran out.</summary>
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(1);

    private TaskCompletionSource _woken = NewSignal();

    /// <summary>Says that a survey may have become due.</summary>
    public void Wake() => Interlocked.Exchange(ref _woken, NewSignal()).SetResult();

    /// <summary>Analyses one survey, or gives false if none is due.</summary>
    public async Task<bool> AnalyseNextAsync()
    {
        if (await surveys.ClaimAsync() is not { } claim)
        {
            return false;
        }

        SurveyResult result = claim.Number > MostClaims
            ? Failed($"it was begun {MostClaims} times and never finished")
            : await AnalyseAsync(claim.Survey);
        if (await surveys.CompleteAsync(claim, result))
        {
            log.SurveyAnalysed(claim.Survey.SpanId, claim.Survey.StartSecond, result.Verdict);
        }

        return true;
    }

    /// <summary>Analyses a survey on each core.</summary>
    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Task.WhenAll(
        Enumerable.Range(0, Math.Min(Environment.ProcessorCount, MostAtOnce)).Select(_ => WorkAsync(stoppingToken)));

    private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    private static SurveyResult Failed(string cause) =>
        SurveyResult.Inconclusive($"The analysis failed: {cause}.", "Survey again. The records are kept.");

    private async Task WorkAsync(CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            // Taken before looking, so that a record completed meanwhile is not slept through.
            Task woken = Volatile.Read(ref _woken).Task;

            // SQLite never yields, so without this the first worker would keep the others from starting.
            await Task.Yield();
            if (!await TryAnalyseNextAsync())
            {
                await Task.WhenAny(woken, Task.Delay(PollInterval, time, stopping));
            }
        }
    }

    private async Task<bool> TryAnalyseNextAsync()
    {
        try
        {
            return await AnalyseNextAsync();
        }
        catch (Exception outage)
        {
            // Whatever kept a result from being stored, its claim lapses and the other surveys go on.
            log.DatabaseFailed(outage);
            return false;
        }
    }

    private async Task<SurveyResult> AnalyseAsync(SurveyKey survey)
    {
        try
        {
            WatchedSpan span = await fleet.GetSpanAsync(survey.SpanId);
            return SurveyAnalysis.Run(
                await records.ReadAsync(span.NodeA, survey.StartSecond),
                await records.ReadAsync(span.NodeB, survey.StartSecond),
                span.Pipe);
        }
        catch (Exception fault) when (fault is not DbException)
        {
            // The same records would fail the same way again, and one survey must not stop the rest.
            log.AnalysisFailed(fault, survey.SpanId, survey.StartSecond);
            return Failed(fault.Message.TrimEnd('.'));
        }
    }
}
