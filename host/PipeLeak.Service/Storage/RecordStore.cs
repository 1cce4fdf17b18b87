using System.Data.Common;
using Dapper;
using PipeLeak.Protocol;

namespace PipeLeak.Service.Storage;

/// <summary>The nodes' records, as the blocks they came in.</summary>
internal sealed class RecordStore
{
    private static readonly BlockTables Tables = new("records", "blocks");

    private readonly Database _database;
    private readonly GroupCommit<UploadBlock, BlockOutcome> _commits;

    public RecordStore(Database database, TimeProvider time)
    {
        _database = database;
        _commits = new(blocks =>
            database.WriteAsync(connection => AddAsync(connection, blocks, time.UnixMilliseconds())));
    }

    /// <summary>
    /// Commits a block. The one that completes a record also opens a survey on each span of its node.
    /// </summary>
    public Task<BlockOutcome> AddAsync(RecordBlock block, byte[] message) => _commits.AddAsync(
        new UploadBlock(new(block.Header.NodeId, block.Header.Survey.StartSecond, block.Count), block.Index, message));

    /// <summary>The stored messages of a record, in order.</summary>
    public Task<IEnumerable<byte[]>> ReadAsync(string nodeId, long startSecond) =>
        _database.ReadAsync(connection => Tables.ReadAsync(connection, nodeId, startSecond));

    private static async Task<BlockOutcome[]> AddAsync(DbConnection connection, UploadBlock[] blocks, long now)
    {
        Dictionary<Upload, BlockOutcome> outcomes = await Tables.AddAsync(connection, blocks, now);
        var surveys = new HashSet<SurveyKey>();
        foreach (Upload record in outcomes.Keys.Where(record => outcomes[record] == BlockOutcome.RecordComplete))
        {
            IEnumerable<string> spans = await connection.QueryAsync<string>(
                """
                SELECT id FROM spans WHERE (node_a = @Node OR node_b = @Node) AND (retired_at IS NULL
                    OR EXISTS (SELECT 1 FROM orders WHERE span_id = spans.id AND start_second = @Start))
                """,
                record);
            surveys.UnionWith(spans.Select(span => new SurveyKey(span, record.Start)));
        }

        // In order, as with the records, so that instances do not deadlock.
        await connection.ExecuteAsync(
            """
            INSERT INTO surveys (span_id, start_second, opened_at) VALUES (@SpanId, @StartSecond, @now)
            ON CONFLICT (span_id, start_second) DO UPDATE SET waiting = 0
            """,
            surveys.OrderBy(survey => survey.SpanId, StringComparer.Ordinal).ThenBy(survey => survey.StartSecond)
                .Select(survey => new { survey.SpanId, survey.StartSecond, now }));
        return [.. blocks.Select(block => outcomes[block.Upload])];
    }
}
