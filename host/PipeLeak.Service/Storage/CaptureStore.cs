using PipeLeak.Protocol;

namespace PipeLeak.Service.Storage;

/// <summary>The nodes' pressure captures, as the blocks they came in.</summary>
internal sealed class CaptureStore(Database database, TimeProvider time)
{
    private static readonly BlockTables Tables = new("captures", "capture_blocks");

    private readonly GroupCommit<UploadBlock, BlockOutcome> _commits = new(blocks => database.WriteAsync(
        async connection =>
        {
            var outcomes = await Tables.AddAsync(connection, blocks, time.UnixMilliseconds());
            return Array.ConvertAll(blocks, block => outcomes[block.Upload]);
        }));

    /// <summary>Commits a block. Its capture is named by the start second of the command.</summary>
    public Task<BlockOutcome> AddAsync(PressureBlock block, byte[] message) => _commits.AddAsync(
        new UploadBlock(new(block.Header.NodeId, block.Header.Command.StartSecond, block.Count), block.Index, message));

    /// <summary>The stored messages of a capture, in order.</summary>
    public Task<IEnumerable<byte[]>> ReadAsync(string nodeId, long startSecond) =>
        database.ReadAsync(connection => Tables.ReadAsync(connection, nodeId, startSecond));
}
