using PipeLeak.Protocol;
using PipeLeak.Records;

namespace PipeLeak.Node.Tests;

public class NodeRecordTests
{
    private static readonly RecordBlock[] Blocks = Record(Bench.Start);

    [Fact]
    public void Unpack_TakesBlocksInAnyOrder() =>
        Assert.Equal(NodeRecord.Unpack(Blocks).Samples, NodeRecord.Unpack(Blocks.Reverse()).Samples);

    [Fact]
    public void Unpack_RefusesNoBlocks() => AssertRefused([], "no blocks");

    [Fact]
    public void Unpack_RefusesAMissingBlock() => AssertRefused(Blocks[1..], "only 1 of its 2 blocks");

    [Fact]
    public void Unpack_RefusesARepeatedBlock() => AssertRefused([.. Blocks, Blocks[0]], "repeated");

    [Fact]
    public void Unpack_RefusesABlockOfAnotherRecord() =>
        AssertRefused([Blocks[0], Record(Bench.Start + 1)[1]], "different headers");

    private static void AssertRefused(RecordBlock[] blocks, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => NodeRecord.Unpack(blocks)).Message);

    private static RecordBlock[] Record(long start)
    {
        var bench = new Bench();
        bench.Command(3, new Band(100, 1500), start);
        return [.. bench.Blocks];
    }
}
