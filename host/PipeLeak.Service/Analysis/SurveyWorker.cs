using System.Data.Common;
using Microsoft.Extensions.Logging;
using PipeLeak.Acoustics;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Analysis;

/// <summary>Analyses each survey whose records are both here.</summary>
internal sealed class SurveyWorker(
    RecordStore records, SurveyStore surveys, TimeProvider time, ILogger<SurveyWorker> log) : QueueWorker(time, log)
{
    /// <summary>Bounds the memory that analyses take on a large machine.</summary>
    private const int MostAtOnce = 8;

    protected override int Hands => Math.Min(Environment.ProcessorCount, MostAtOnce);

    public override async Task<bool> WorkOnceAsync(CancellationToken cancellation)
    {
        if (await surveys.ClaimAsync() is not { } claim)
        {
            return false;
        }

        SurveyResult result = claim.Claims > MostClaims
            ? Failed($"it was begun {MostClaims} times and never finished")
            : await AnalyseAsync(claim);
        if (await surveys.CompleteAsync(claim, result))
        {
            Log.SurveyAnalysed(claim.SpanId, claim.StartSecond, result.Verdict);
        }

        return true;
    }

    private static SurveyResult Failed(string cause) =>
        SurveyResult.Inconclusive($"The analysis failed: {cause}.", "Survey again. The records are kept.");

    private async Task<SurveyResult> AnalyseAsync(SurveyClaim claim)
    {
        try
        {
            return SurveyAnalysis.Run(
                await records.ReadAsync(claim.NodeA, claim.StartSecond),
                await records.ReadAsync(claim.NodeB, claim.StartSecond),
                StoredJson.ReadPipe(claim.Sections));
        }
        catch (Exception fault) when (fault is not DbException)
        {
            // The same records would fail the same way again, and one survey must not stop the rest.
            Log.AnalysisFailed(fault, claim.SpanId, claim.StartSecond);
            return Failed(fault.Message.TrimEnd('.'));
        }
    }
}
