using System.Data.Common;
using Dapper;
using PipeLeak.Protocol;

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

/// <summary>
/// The nodes' records, as the blocks they came in. A block may come in any order, and any number of times.
/// </summary>
internal sealed class RecordStore(Database database, TimeProvider time)
{
    /// <summary>
    /// Commits a block. The one that completes a record also opens a survey on each span of its node.
    /// </summary>
    public Task<BlockOutcome> AddAsync(RecordBlock block, byte[] message) => database.WriteAsync(async connection =>
    {
        var row = new BlockRow(
            block.Header.NodeId, block.Header.Survey.StartSecond, block.Index, block.Count, time.UnixMilliseconds());

        // Writing the record's row locks it, so of two instances with its last two blocks, one sees both.
        int? statedCount = await connection.ExecuteScalarAsync<int?>(
            """
            INSERT INTO records (node_id, start_second, block_count, last_block_at)
            SELECT id, @Start, @Count, @Now FROM nodes WHERE id = @Node
            ON CONFLICT (node_id, start_second) DO UPDATE SET last_block_at = @Now
            RETURNING block_count
            """,
            row);
        if (statedCount != block.Count)
        {
            return statedCount is null ? BlockOutcome.UnknownNode : BlockOutcome.Conflicting;
        }

        await connection.ExecuteAsync(
            """
            INSERT INTO blocks (node_id, start_second, block_index, message) VALUES (@Node, @Start, @Index, @message)
            ON CONFLICT DO NOTHING
            """,
            new { row.Node, row.Start, row.Index, message });
        return await CompleteIfWholeAsync(connection, row);
    });

    /// <summary>The stored messages of a record, in order.</summary>
    public Task<IEnumerable<byte[]>> ReadAsync(string nodeId, long startSecond) => database.ReadAsync(connection =>
        connection.QueryAsync<byte[]>(
            "SELECT message FROM blocks WHERE node_id = @nodeId AND start_second = @startSecond ORDER BY block_index",
            new { nodeId, startSecond }));

    private static async Task<BlockOutcome> CompleteIfWholeAsync(DbConnection connection, BlockRow row)
    {
        int stored = await connection.ExecuteScalarAsync<int>(
            "SELECT COUNT(*) FROM blocks WHERE node_id = @Node AND start_second = @Start", row);
        if (stored < row.Count)
        {
            return BlockOutcome.RecordIncomplete;
        }

        await connection.ExecuteAsync(
            """
            UPDATE records SET completed_at = @Now
            WHERE node_id = @Node AND start_second = @Start AND completed_at IS NULL;

            INSERT INTO surveys (span_id, start_second, opened_at)
            SELECT id, @Start, @Now FROM spans WHERE node_a = @Node OR node_b = @Node
            ON CONFLICT DO NOTHING
            """,
            row);
        return BlockOutcome.RecordComplete;
    }

    private sealed record BlockRow(string Node, long Start, int Index, int Count, long Now);
}
