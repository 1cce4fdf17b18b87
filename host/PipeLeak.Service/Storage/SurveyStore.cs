using System.Data.Common;
using Dapper;
using PipeLeak.Acoustics;
using PipeLeak.Service.Findings;

namespace PipeLeak.Service.Storage;

/// <summary>Names a survey: the two records of a span that start on one GPS second.</summary>
internal sealed record SurveyKey(string SpanId, long StartSecond);

/// <summary>
/// The right to analyse a survey. <paramref name="Number"/> counts the claims on it, this one included.
/// </summary>
internal sealed record Claim(SurveyKey Survey, int Number);

/// <summary>
/// Surveys and their findings. Work is claimed here, so it outlives a process and can be shared by several.
/// </summary>
internal sealed class SurveyStore(Database database, TimeProvider time, IEnumerable<ISurveyObserver> observers)
{
    /// <summary>After this long, a claim's holder is taken for dead.</summary>
    public static readonly TimeSpan Lease = TimeSpan.FromMinutes(1);

    /// <summary>Claims the oldest survey that has both its records, or gives null if none is due.</summary>
    public Task<Claim?> ClaimAsync() => database.WriteAsync(async connection =>
    {
        long now = time.UnixMilliseconds();
        while (await connection.QuerySingleOrDefaultAsync<(string?, long)>(
            $"""
            SELECT span_id, start_second FROM surveys
            WHERE analysed_at IS NULL AND waiting = 0 AND claimed_until <= @now
            ORDER BY opened_at LIMIT 1 {database.SkipLocked}
            """,
            new { now }) is ({ } spanId, long startSecond))
        {
            if (await ClaimOrSetAsideAsync(connection, new SurveyKey(spanId, startSecond), now) is { } claim)
            {
                return claim;
            }
        }

        return null;
    });

    /// <summary>
    /// Stores a result with its findings. It gives false, and stores nothing, if the claim was superseded.
    /// </summary>
    public Task<bool> CompleteAsync(Claim claim, SurveyResult result) => database.WriteAsync(async connection =>
    {
        (string spanId, long startSecond) = claim.Survey;

        // Locks the span, so that observers see its surveys one at a time.
        await connection.ExecuteAsync("UPDATE spans SET sections = sections WHERE id = @spanId", new { spanId });
        int updated = await connection.ExecuteAsync(
            """
            UPDATE surveys SET analysed_at = @now, result = @json
            WHERE span_id = @spanId AND start_second = @startSecond AND claims = @Number AND analysed_at IS NULL
            """,
            new { spanId, startSecond, claim.Number, now = time.UnixMilliseconds(), json = StoredJson.Write(result) });
        if (updated == 0)
        {
            return false;
        }

        foreach (ISurveyObserver observer in observers)
        {
            await observer.SurveyCompletedAsync(claim.Survey, result, connection);
        }

        return true;
    });

    /// <summary>A survey's result, or null until it has been analysed.</summary>
    public Task<SurveyResult?> FindResultAsync(SurveyKey survey) => database.ReadAsync(async connection =>
    {
        string? json = await connection.ExecuteScalarAsync<string?>(
            "SELECT result FROM surveys WHERE span_id = @SpanId AND start_second = @StartSecond", survey);
        return json is null ? null : StoredJson.ReadResult(json);
    });

    /// <summary>A span's findings, the most urgent first.</summary>
    public Task<IReadOnlyList<Finding>> FindingsAsync(string spanId) => database.ReadAsync(connection =>
        FindingRows.ListAsync(connection, new FindingFilter(spanId), FindingRows.First, int.MaxValue));

    /// <summary>
    /// A survey that lacks a record leaves the queue, or every claim would pass over all whose partner never reported.
    /// Its row is locked, so a record that is being completed either is seen here or puts it back afterwards.
    /// </summary>
    private static async Task<Claim?> ClaimOrSetAsideAsync(DbConnection connection, SurveyKey survey, long now)
    {
        const string Key = "span_id = @SpanId AND start_second = @StartSecond";
        int records = await connection.ExecuteScalarAsync<int>(
            """
            SELECT COUNT(*) FROM spans JOIN records ON records.node_id IN (spans.node_a, spans.node_b)
            WHERE spans.id = @SpanId AND records.start_second = @StartSecond AND records.completed_at IS NOT NULL
            """,
            survey);
        if (records < 2)
        {
            await connection.ExecuteAsync($"UPDATE surveys SET waiting = 1 WHERE {Key}", survey);
            return null;
        }

        return new Claim(survey, await connection.ExecuteScalarAsync<int>(
            $"UPDATE surveys SET claims = claims + 1, claimed_until = @until WHERE {Key} RETURNING claims",
            new { survey.SpanId, survey.StartSecond, until = now + (long)Lease.TotalMilliseconds }));
    }
}
