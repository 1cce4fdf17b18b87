using System.Data.Common;
using Dapper;
using PipeLeak.Service.Api;
using PipeLeak.Service.Findings;
using PipeLeak.Service.Fleet;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.GasLines;

/// <summary>What a finding of the gas watch rests on.</summary>
/// <param name="LineLength">In m, kept because the finding outlives its line.</param>
/// <param name="Estimates">The latest ones, oldest first.</param>
/// <param name="RepairedAt">When the crew said so, if that is its status.</param>
internal sealed record LineBasis(double LineLength, HistoryEntry[] Estimates, DateTimeOffset? RepairedAt = null);

/// <summary>Keeps one finding for each leak that the watch sees. Whoever writes holds the line's lock.</summary>
internal static class LineFindings
{
    private const int MostEstimates = 200;

    /// <summary>Of the length: intervals that come this close are one leak, seen through different windows.</summary>
    private const double Nearby = 0.05;

    public static async Task ReviseAsync(
        DbConnection connection, string lineId, LineDescription line, LineEvidence evidence, DateTimeOffset now)
    {
        if (evidence.Status is not { State: LineState.Quiet or LineState.Leak, AsOf: { } asOf })
        {
            return;
        }

        var open = (await ReadAsync(connection, lineId)).Where(row => row.Basis.RepairedAt is null).ToList();
        foreach (LineLeak leak in evidence.Leaks)
        {
            (Finding? old, LineBasis? basis) = open.Where(row => IsSame(row.Finding, leak, line))
                .OrderBy(row => Math.Abs(row.Finding.DistanceFromA - leak.Distance)).FirstOrDefault();
            open.RemoveAll(row => row.Finding.Id == old?.Id);
            HistoryEntry[] estimates =
            [
                .. (basis?.Estimates ?? []).Where(entry => entry.StartedAt < asOf).TakeLast(MostEstimates - 1),
                new(asOf, Heard: true, leak.Distance, leak.Low, leak.High, SignalToNoiseDb: null),
            ];
            Finding finding = Describe(old, lineId, line, leak, asOf, now);
            await FindingRows.SaveAsync(connection, old, finding, new LineBasis(line.Length, estimates), now);
        }

        foreach ((Finding old, LineBasis basis) in open)
        {
            // The very readings that raised it no longer do: they or the line were corrected.
            bool refuted = old.Status == FindingStatus.Suspected && evidence.Leaks is []
                && old.LastHeardAt >= asOf && old.FirstHeardAt >= evidence.Since;
            Finding unseen = old with { Misses = 1, Status = refuted ? FindingStatus.Withdrawn : old.Status };
            await FindingRows.SaveAsync(connection, old, unseen, basis, now);
        }
    }

    public static async Task<DateTimeOffset?> LastRepairAsync(DbConnection connection, string lineId) =>
        (await ReadAsync(connection, lineId)).Max(row => row.Basis.RepairedAt);

    public static async Task<FindingHistory> HistoryAsync(DbConnection connection, Finding finding) =>
        new(null, (await FindAsync(connection, finding)).Basis.Estimates);

    /// <summary>Locks a finding's line, and stores what the crew changes of it.</summary>
    /// <param name="connection">In a transaction.</param>
    /// <param name="finding">As it was before the lock.</param>
    /// <param name="amend">Given the finding as it now is, and the length of its line.</param>
    /// <param name="now">The time of a repair.</param>
    public static async Task<Finding> AmendAsync(
        DbConnection connection, Finding finding, Func<Finding, double, Finding> amend, DateTimeOffset now)
    {
        await GasLineStore.TryTouchAsync(connection, finding.LineId!);
        await connection.ExecuteAsync(
            "UPDATE gas_lines SET claims = claims + 1, claimed_until = 0 WHERE id = @LineId", new { finding.LineId });
        (Finding old, LineBasis basis) = await FindAsync(connection, finding);
        Finding amended = old.Status == FindingStatus.Withdrawn
            ? throw Problems.Conflict($"Finding '{old.Id}' is withdrawn: the readings no longer support it.")
            : amend(old, basis.LineLength);
        basis = basis with { RepairedAt = amended.Status == FindingStatus.Repaired ? basis.RepairedAt ?? now : null };
        await FindingRows.SaveAsync(connection, old, amended, basis, now);
        return (await FindAsync(connection, finding)).Finding;
    }

    private static bool IsSame(Finding finding, LineLeak leak, LineDescription line) =>
        finding.FirstHeardAt == leak.DetectedAt
        || Math.Max(finding.Low, leak.Low) - Math.Min(finding.High, leak.High) <= Nearby * line.Length;

    private static Finding Describe(
        Finding? old, string lineId, LineDescription line, LineLeak leak, DateTimeOffset asOf, DateTimeOffset now)
    {
        GeoPoint? place = line.PlaceAt(leak.Distance);
        return new Finding
        {
            Id = old?.Id ?? Guid.CreateVersion7(now).ToString(),
            SpanId = null,
            LineId = lineId,
            Method = FindingMethod.GasWatch,
            Status = old is null or { Status: FindingStatus.Withdrawn } ? FindingStatus.Suspected : old.Status,
            DistanceFromA = leak.Distance,
            Low = leak.Low,
            High = leak.High,
            MassFlow = leak.Flow,
            Latitude = place?.Latitude,
            Longitude = place?.Longitude,
            FirstHeardAt = old?.FirstHeardAt ?? leak.DetectedAt,
            LastHeardAt = asOf,
            Nights = 0,
            Misses = 0,
            DugAtFromA = old?.DugAtFromA,
            Note = old?.Note,
        };
    }

    private static async Task<(Finding Finding, LineBasis Basis)> FindAsync(DbConnection connection, Finding finding) =>
        (await ReadAsync(connection, finding.LineId!)).Single(row => row.Finding.Id == finding.Id);

    private static async Task<IEnumerable<(Finding Finding, LineBasis Basis)>> ReadAsync(
        DbConnection connection, string lineId) =>
        (await connection.QueryAsync<(string Finding, string Basis)>(
            "SELECT finding, basis FROM findings WHERE line_id = @lineId ORDER BY id", new { lineId }))
        .Select(row => (StoredJson.Read<Finding>(row.Finding), StoredJson.Read<LineBasis>(row.Basis)));
}
