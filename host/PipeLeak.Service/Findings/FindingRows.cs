using System.Data.Common;
using Dapper;
using PipeLeak.Service.Outbox;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Findings;

/// <summary>Which findings to list. Withdrawn ones are left out unless they are asked for.</summary>
internal sealed record FindingFilter(string? SpanId = null, params FindingStatus[] Statuses)
{
    public string? LineId { get; init; }
}

/// <summary>The table of findings, whatever their method. Every change that matters is announced from here.</summary>
internal static class FindingRows
{
    /// <summary>Sorts before every finding.</summary>
    public static readonly (long Urgency, string Id) First = (-1, "");

    /// <summary>
    /// The order of urgency: by status, then those still heard before those gone quiet, then the longest running.
    /// </summary>
    public static (long Urgency, string Id) KeyOf(Finding finding)
    {
        const long AllTime = 1L << 40; // s
        int rank = (2 * (int)finding.Status) + Math.Min(1, finding.Misses);
        return ((rank * AllTime) + finding.FirstHeardAt.ToUnixTimeSeconds(), finding.Id);
    }

    public static async Task<Finding?> FindAsync(DbConnection connection, string id) => StoredJson.Read<Finding>(
        await connection.ExecuteScalarAsync<string?>("SELECT finding FROM findings WHERE id = @id", new { id }));

    /// <summary>Up to so many findings that follow a key, the most urgent first.</summary>
    public static async Task<IReadOnlyList<Finding>> ListAsync(
        DbConnection connection, FindingFilter filter, (long Urgency, string Id) after, int limit)
    {
        IEnumerable<FindingStatus> statuses =
            filter.Statuses is [] ? Enum.GetValues<FindingStatus>().Except([FindingStatus.Withdrawn]) : filter.Statuses;
        IEnumerable<string> rows = await connection.QueryAsync<string>(
            $"""
            SELECT finding FROM findings
            WHERE (urgency, id) > (@Urgency, @Id) AND status IN ('{string.Join("', '", statuses)}')
                {(filter.SpanId is null ? "" : "AND span_id = @SpanId")}
                {(filter.LineId is null ? "" : "AND line_id = @LineId")}
            ORDER BY urgency, id LIMIT @limit
            """,
            new { after.Urgency, after.Id, filter.SpanId, filter.LineId, limit });
        return [.. rows.Select(json => StoredJson.Read<Finding>(json))];
    }

    /// <summary>A span's findings of one method, each with what it rests on.</summary>
    public static async Task<(Finding Finding, TBasis Basis)[]> OfSpanAsync<TBasis>(
        DbConnection connection, string spanId, FindingMethod method)
        where TBasis : class
    {
        var rows = await connection.QueryAsync<(string Finding, string Basis)>(
            "SELECT finding, basis FROM findings WHERE span_id = @spanId AND method = @method ORDER BY id",
            new { spanId, method = method.ToString() });
        return [.. rows.Select(row =>
            (StoredJson.Read<Finding>(row.Finding), StoredJson.Read<TBasis>(row.Basis)))];
    }

    /// <summary>Stores a finding under its span's or line's lock, with its revision, and queues its event.</summary>
    public static async Task SaveAsync<TBasis>(
        DbConnection connection, Finding? old, Finding finding, TBasis basis, DateTimeOffset now)
        where TBasis : class
    {
        bool changed = old is null
            || StoredJson.Write(old) != StoredJson.Write(finding with { Revision = old.Revision });
        finding = finding with { Revision = (old?.Revision ?? 0) + (changed ? 1 : 0) };
        await connection.ExecuteAsync(
            """
            INSERT INTO findings (id, span_id, line_id, method, status, urgency, finding, basis)
            VALUES (@Id, @SpanId, @LineId, @method, @status, @Urgency, @json, @basis)
            ON CONFLICT (id) DO UPDATE SET status = @status, urgency = @Urgency, finding = @json, basis = @basis
            """,
            new
            {
                finding.Id,
                finding.SpanId,
                finding.LineId,
                method = finding.Method.ToString(),
                status = finding.Status.ToString(),
                KeyOf(finding).Urgency,
                json = StoredJson.Write(finding),
                basis = StoredJson.Write(basis),
            });
        if (changed && IsNews(old, finding))
        {
            string type = old is null ? "pipeleak.finding.created" : "pipeleak.finding.updated";
            await Events.AddAsync(connection, type, finding.Id, finding.Revision, finding, now);
        }
    }

    /// <summary>What surveys go on saying about a closed finding is kept, but wakes nobody.</summary>
    private static bool IsNews(Finding? old, Finding finding) =>
        finding.Status is FindingStatus.Confirmed or FindingStatus.Suspected
        || (old?.Status, old?.Note, old?.DugAtFromA) != (finding.Status, finding.Note, finding.DugAtFromA);
}
