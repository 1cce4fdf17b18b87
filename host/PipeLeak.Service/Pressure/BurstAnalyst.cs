using System.Data.Common;
using PipeLeak.Hydraulics.Bursts;
using PipeLeak.Pipes;
using PipeLeak.Protocol;
using PipeLeak.Records;
using PipeLeak.Service.Findings;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Pressure;

/// <summary>What a span's watch caught.</summary>
/// <param name="Verdict">Where the drop came from.</param>
/// <param name="Reason">Why, in a sentence.</param>
/// <param name="Delay">How much later it reached A than B, in s.</param>
/// <param name="DropA">Its size at A, in Pa.</param>
/// <param name="DropB">Its size at B, in Pa.</param>
/// <param name="FindingId">For a burst, the finding that gives its position.</param>
internal sealed record BurstReport(
    BurstVerdict Verdict,
    string Reason,
    double? Delay = null,
    double? DropA = null,
    double? DropB = null,
    string? FindingId = null);

/// <summary>Locates a drop that both nodes of a span caught, and raises its finding.</summary>
internal sealed class BurstAnalyst(AcousticFindings findings, TimeProvider time) : IWatchAnalyst
{
    public WatchKind Kind => WatchKind.Burst;

    public object Inconclusive(string reason) => new BurstReport(BurstVerdict.Inconclusive, reason);

    // Timing two fronts is quick, so it can wait for the lock and use the span as it then is.
    public Task<Conclusion> AnalyseAsync(WatchRow watch, PressureRecord[] captures, CancellationToken cancellation) =>
        Task.FromResult<Conclusion>(async connection => await ConcludeAsync(connection, watch, captures));

    private async Task<BurstReport> ConcludeAsync(DbConnection connection, WatchRow watch, PressureRecord[] captures)
    {
        WatchedSpan span = await SpanStore.LockAsync(connection, watch.Owner);
        double clock = captures.Sum(capture => capture.Header.Timing.LargestError);
        (BurstVerdict verdict, string reason, Arrivals? arrivals) = Locate(watch, captures, span.Pipe, clock);
        var report = new BurstReport(verdict, reason, arrivals?.Delay, arrivals?.AtA.Drop, arrivals?.AtB.Drop);
        if (verdict != BurstVerdict.Burst || arrivals is null)
        {
            return report;
        }

        // A pascal is far under one count, and keeps the ratio finite.
        double clarity = new[] { arrivals.AtA, arrivals.AtB }.Min(front => front.Drop / Math.Max(1, front.Noise));
        var sighting = new Sighting(
            watch.StartSecond + (long)Math.Min(arrivals.AtA.Onset, arrivals.AtB.Onset),
            new Place(arrivals.Delay, arrivals.Error, clock),
            20 * Math.Log10(clarity));
        string id = await BurstFindings.AddAsync(connection, span, sighting, time.GetUtcNow());
        await findings.ReviseAsync(connection, span);
        return report with { FindingId = id };
    }

    private static BurstResult Locate(WatchRow watch, PressureRecord[] captures, PipeSpan pipe, double clock)
    {
        return captures.Where(capture => capture.Header.WasTriggered).ToArray() switch
        {
            [] => new(BurstVerdict.Quiet, "Neither node saw a jump in pressure."),
            [var only] => new(
                BurstVerdict.Inconclusive, $"Only node {only.Header.NodeId} saw a jump. A lower trigger may help."),
            _ => BurstLocator.Locate(Timed(captures[0]), Timed(captures[1]), pipe, clock),
        };

        TimedPressure Timed(PressureRecord capture) =>
            new(capture.Header.FirstSecond - watch.StartSecond, PressureHeader.Rate, capture.Pascals);
    }
}
