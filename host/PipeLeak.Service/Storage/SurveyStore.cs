using System.Data.Common;
using Dapper;
using PipeLeak.Acoustics;

namespace PipeLeak.Service.Storage;

/// <summary>Names a survey: the two records of a span that start on one GPS second.</summary>
internal sealed record SurveyKey(string SpanId, long StartSecond);

/// <summary>The right to analyse a survey, on its span's pipe as that was then.</summary>
internal sealed record SurveyClaim
{
    public required string SpanId { get; init; }

    public long StartSecond { get; init; }

    /// <summary>Those on the survey since its pipe last changed, this one included.</summary>
    public int Claims { get; init; }

    public required string NodeA { get; init; }

    public required string NodeB { get; init; }

    /// <summary>The pipe, as it is stored.</summary>
    public required string Sections { get; init; }
}

/// <summary>The queue of surveys to analyse, and their results.</summary>
internal sealed class SurveyStore(Database database, TimeProvider time, IEnumerable<ISurveyObserver> observers)
{
    public static readonly TimeSpan Lease = TimeSpan.FromMinutes(1);

    private const string ByKey = "span_id = @SpanId AND start_second = @StartSecond";

    private readonly WorkQueue<SurveyClaim> _queue = new(database, time)
    {
        Table = "surveys",
        Key = "span_id, start_second",
        Due = "analysed_at IS NULL AND waiting = 0",
        Order = "opened_at",
        Columns = """
            span_id AS SpanId, start_second AS StartSecond, claims,
            (SELECT node_a FROM spans WHERE id = span_id) AS NodeA,
            (SELECT node_b FROM spans WHERE id = span_id) AS NodeB,
            (SELECT sections FROM spans WHERE id = span_id) AS Sections
            """,
        Lease = Lease,
    };

    /// <summary>Claims the oldest survey that has both its records, or gives null if none is due.</summary>
    public Task<SurveyClaim?> ClaimAsync() => _queue.ClaimAsync(AcceptOrSetAsideAsync);

    /// <summary>
    /// Stores a result with its findings. It gives false, and stores nothing, if the claim was superseded or the pipe
    /// has changed.
    /// </summary>
    public Task<bool> CompleteAsync(SurveyClaim claim, SurveyResult result) => database.WriteAsync(async connection =>
    {
        // Locks the span too, so that observers see its surveys one at a time.
        const string SamePipe = "UPDATE spans SET name = name WHERE id = @SpanId AND sections = @Sections";
        const string Store = $"""
            UPDATE surveys SET analysed_at = @now, result = @json
            WHERE {ByKey} AND claims = @Claims AND analysed_at IS NULL
            """;
        (long now, string json) = (time.UnixMilliseconds(), StoredJson.Write(result));
        var row = new { claim.SpanId, claim.StartSecond, claim.Claims, claim.Sections, now, json };
        if (await connection.ExecuteAsync(SamePipe, row) == 0 || await connection.ExecuteAsync(Store, row) == 0)
        {
            return false;
        }

        foreach (ISurveyObserver observer in observers)
        {
            await observer.SurveyCompletedAsync(new SurveyKey(claim.SpanId, claim.StartSecond), result, connection);
        }

        return true;
    });

    /// <summary>A survey's result, or null until it has been analysed.</summary>
    public async Task<SurveyResult?> FindResultAsync(SurveyKey survey) => StoredJson.Read<SurveyResult>(
        await database.ReadAsync(
            connection => connection.ExecuteScalarAsync<string?>($"SELECT result FROM surveys WHERE {ByKey}", survey)));

    /// <summary>
    /// A survey that lacks a record leaves the queue, or every claim would pass over all whose partner never reported.
    /// Its row is locked, so a record that is being completed either is seen here or puts it back afterwards.
    /// </summary>
    private static async Task<bool> AcceptOrSetAsideAsync(DbConnection connection, SurveyClaim claim)
    {
        int records = await connection.ExecuteScalarAsync<int>(
            "SELECT COUNT(completed_at) FROM records WHERE node_id IN (@NodeA, @NodeB) AND start_second = @StartSecond",
            claim);
        if (records < 2)
        {
            await connection.ExecuteAsync(
                $"UPDATE surveys SET waiting = 1, claims = 0, claimed_until = 0 WHERE {ByKey}", claim);
        }

        return records == 2;
    }
}
