using Dapper;
using PipeLeak.Acoustics;
using PipeLeak.Service.Api;
using PipeLeak.Service.Fleet;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Surveys;

/// <summary>Reads surveys as users see them. A state is derived when it is asked for, so none can go stale.</summary>
internal sealed class SurveyCatalogue(Database database, TimeProvider time)
{
    // A record opens a survey on every span of its node. One that nobody ordered counts only once both ends are in.
    private const string Select = """
        SELECT s.span_id AS SpanId, s.start_second AS StartSecond, s.result, o.duration, o.refusal,
            spans.node_a AS NodeA, a.block_count AS CountA, (
                SELECT COUNT(*) FROM blocks WHERE node_id = spans.node_a AND start_second = s.start_second) AS BlocksA,
            spans.node_b AS NodeB, b.block_count AS CountB, (
                SELECT COUNT(*) FROM blocks WHERE node_id = spans.node_b AND start_second = s.start_second) AS BlocksB
        FROM surveys s
        JOIN spans ON spans.id = s.span_id
        LEFT JOIN orders o ON o.span_id = s.span_id AND o.start_second = s.start_second
        LEFT JOIN records a ON a.node_id = spans.node_a AND a.start_second = s.start_second
        LEFT JOIN records b ON b.node_id = spans.node_b AND b.start_second = s.start_second
        WHERE (o.span_id IS NOT NULL OR s.result IS NOT NULL
            OR (a.completed_at IS NOT NULL AND b.completed_at IS NOT NULL)) AND
        """;

    private const string Following = """
        (s.start_second, s.span_id) < (@StartSecond, @SpanId) ORDER BY s.start_second DESC, s.span_id DESC LIMIT @limit
        """;

    /// <exception cref="ProblemException">There is no such survey.</exception>
    public async Task<Survey> GetAsync(SurveyKey key) =>
        (await QueryAsync("s.span_id = @SpanId AND s.start_second = @StartSecond", key)).SingleOrDefault()
        ?? throw Problems.NotFound($"Span '{key.SpanId}' has no survey at GPS second {key.StartSecond}.");

    /// <summary>The surveys of one span or of all, newest first.</summary>
    public Task<IReadOnlyList<Survey>> ListAsync(string? only, SurveyKey after, int limit) => QueryAsync(
        only is null ? Following : $"s.span_id = @only AND {Following}",
        new { only, after.StartSecond, after.SpanId, limit });

    private async Task<IReadOnlyList<Survey>> QueryAsync(string condition, object parameters)
    {
        IEnumerable<Row> rows =
            await database.ReadAsync(connection => connection.QueryAsync<Row>($"{Select} {condition}", parameters));
        return [.. rows.Select(row => row.ToSurvey(time.GpsSecond()))];
    }

    /// <summary>A survey with its order and what has come of its records.</summary>
    internal sealed class Row
    {
        public required string SpanId { get; init; }

        public long StartSecond { get; init; }

        public string? Result { get; init; }

        public int Duration { get; init; }

        public string? Refusal { get; init; }

        public required string NodeA { get; init; }

        public int BlocksA { get; init; }

        public int? CountA { get; init; }

        public required string NodeB { get; init; }

        public int BlocksB { get; init; }

        public int? CountB { get; init; }

        public Survey ToSurvey(long now)
        {
            RecordProgress a = new(NodeA, BlocksA, CountA), b = new(NodeB, BlocksB, CountB);
            RecordProgress[] lacking = [.. new[] { a, b }.Where(record => record.Blocks != record.BlockCount)];
            SurveyState state = StateAt(now - StartSecond, lacking.Length);
            string? problem = state switch
            {
                SurveyState.Refused => Refusal,
                SurveyState.PartnerNeverReported or SurveyState.NeitherReported =>
                    string.Join(' ', lacking.Select(Lack)) + " A late record still completes the survey.",
                _ => null,
            };
            return new Survey(
                SpanId, StartSecond, GpsTime.ToUtc(StartSecond), state, problem, a, b,
                StoredJson.Read<SurveyResult>(Result));
        }

        private static string Lack(RecordProgress record) => record.Blocks == 0
            ? $"Node {record.Node} never reported."
            : $"Node {record.Node} sent only {record.Blocks} of its {record.BlockCount} blocks.";

        private SurveyState StateAt(long elapsed, int lacking) => lacking switch
        {
            _ when Result is not null => SurveyState.Done,
            0 => SurveyState.Analysing,
            _ when Refusal is not null => SurveyState.Refused,
            _ when elapsed > Duration + NodeStatus.LongestSurvey.TotalSeconds =>
                lacking == 1 ? SurveyState.PartnerNeverReported : SurveyState.NeitherReported,
            _ when elapsed >= Duration || BlocksA + BlocksB > 0 => SurveyState.Receiving,
            _ => elapsed >= 0 ? SurveyState.Recording : SurveyState.Ordered,
        };
    }
}
