using System.Data.Common;
using Dapper;

namespace PipeLeak.Service.Storage;

/// <summary>What became of a block.</summary>
internal enum BlockOutcome
{
    /// <summary>It is stored, and its record still lacks others.</summary>
    RecordIncomplete,

    /// <summary>It is stored, and so is every other block of its record.</summary>
    RecordComplete,

    /// <summary>Refused: its node is not registered.</summary>
    UnknownNode,

    /// <summary>Refused: it disagrees with the blocks already stored about the size of their record.</summary>
    Conflicting,
}

/// <summary>A record or a capture, and the count of blocks that it is said to have.</summary>
internal sealed record Upload(string Node, long Start, int Count);

/// <summary>One checked message of an upload.</summary>
internal sealed record UploadBlock(Upload Upload, int Index, byte[] Message);

/// <summary>A table of uploads and the table of their blocks, which may come in any order and repeatedly.</summary>
internal sealed class BlockTables(string uploads, string blocks)
{
    /// <summary>
    /// For each node. Beyond it the stalest is dropped, which loses nothing: its node was never told that it is stored.
    /// </summary>
    public const int MostIncomplete = 16;

    /// <summary>Adds blocks in the caller's transaction, and gives the outcome of each upload.</summary>
    public async Task<Dictionary<Upload, BlockOutcome>> AddAsync(
        DbConnection connection, IEnumerable<UploadBlock> arrivals, long now)
    {
        // Every instance locks rows in this order, so that they do not deadlock.
        var ordered = arrivals.GroupBy(block => block.Upload)
            .OrderBy(group => group.Key.Node, StringComparer.Ordinal).ThenBy(group => group.Key.Start);
        var outcomes = new Dictionary<Upload, BlockOutcome>();
        foreach (IGrouping<Upload, UploadBlock> group in ordered)
        {
            outcomes[group.Key] = await AddToUploadAsync(connection, group, now);
        }

        return outcomes;
    }

    public Task<IEnumerable<byte[]>> ReadAsync(DbConnection connection, string nodeId, long startSecond) =>
        connection.QueryAsync<byte[]>(
            $"""
            SELECT message FROM {blocks} WHERE node_id = @nodeId AND start_second = @startSecond ORDER BY block_index
            """,
            new { nodeId, startSecond });

    private async Task<BlockOutcome> AddToUploadAsync(
        DbConnection connection, IGrouping<Upload, UploadBlock> arrivals, long now)
    {
        (string node, long start, int count) = arrivals.Key;
        var row = new { node, start, count, now, kept = MostIncomplete - 1 };

        // Writing the upload's row locks it, so of two instances with its last two blocks, one sees both.
        int? statedCount = await connection.ExecuteScalarAsync<int?>(
            $"""
            INSERT INTO {uploads} (node_id, start_second, block_count, last_block_at)
            SELECT id, @start, @count, @now FROM nodes WHERE id = @node
            ON CONFLICT (node_id, start_second) DO UPDATE SET last_block_at = @now
            RETURNING block_count
            """,
            row);
        if (statedCount != count)
        {
            return statedCount is null ? BlockOutcome.UnknownNode : BlockOutcome.Conflicting;
        }

        await connection.ExecuteAsync(
            $"""
            INSERT INTO {blocks} (node_id, start_second, block_index, message) VALUES (@node, @start, @Index, @Message)
            ON CONFLICT DO NOTHING
            """,
            arrivals.Select(block => new { node, start, block.Index, block.Message }));
        int whole = await connection.ExecuteAsync(
            $"""
            UPDATE {uploads} SET completed_at = COALESCE(completed_at, @now)
            WHERE node_id = @node AND start_second = @start
                AND block_count = (SELECT COUNT(*) FROM {blocks} WHERE node_id = @node AND start_second = @start)
            """,
            row);
        if (whole == 1)
        {
            return BlockOutcome.RecordComplete;
        }

        await DropStaleAsync(connection, row);
        return BlockOutcome.RecordIncomplete;
    }

    private Task<int> DropStaleAsync(DbConnection connection, object row) => connection.ExecuteAsync(
        $"""
        DELETE FROM {uploads} WHERE node_id = @node AND completed_at IS NULL AND start_second IN (
            SELECT start_second FROM {uploads}
            WHERE node_id = @node AND completed_at IS NULL AND start_second <> @start
            ORDER BY last_block_at DESC, start_second DESC LIMIT {MostIncomplete} OFFSET @kept)
        """,
        row);
}
