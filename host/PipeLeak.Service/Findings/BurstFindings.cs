using System.Data.Common;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Findings;

/// <summary>A burst happens once, so its finding rests on one sighting. Whoever writes holds the span's lock.</summary>
internal static class BurstFindings
{
    public static async Task<string> AddAsync(
        DbConnection connection, WatchedSpan span, Sighting sighting, DateTimeOffset now)
    {
        var basis = new Basis(Guid.CreateVersion7(now).ToString(), [sighting]);
        await FindingRows.SaveAsync(connection, null, basis.Describe(span, FindingMethod.Burst), basis, now);
        return basis.Id;
    }

    /// <summary>Puts a span's bursts on the span as it now is, and gives what they rest on.</summary>
    public static async Task<List<Basis>> ReviseAsync(
        DbConnection connection, WatchedSpan span, Basis? amended, DateTimeOffset now)
    {
        List<Basis> bursts = [];
        var rows = await FindingRows.OfSpanAsync<Basis>(connection, span.Id, FindingMethod.Burst);
        foreach ((Finding old, Basis stored) in rows)
        {
            Basis basis = stored.Id == amended?.Id ? amended : stored;
            await FindingRows.SaveAsync(connection, old, basis.Describe(span, FindingMethod.Burst), basis, now);
            bursts.Add(basis);
        }

        return bursts;
    }

    /// <summary>The drop itself, in place of surveys.</summary>
    public static HistoryEntry HistoryOf(Finding finding, Basis basis) => new(
        finding.FirstHeardAt, Heard: true, finding.DistanceFromA, finding.Low, finding.High,
        basis.Sightings[0].SignalToNoiseDb);
}
