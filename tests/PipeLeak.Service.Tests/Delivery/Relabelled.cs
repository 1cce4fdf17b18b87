using PipeLeak.Protocol;

namespace PipeLeak.Service.Tests.Delivery;

/// <summary>A record's messages as another node would have sent them at another time.</summary>
internal sealed record Relabelled(string NodeId, long Start, byte[][] Messages)
{
    public static Relabelled From(IEnumerable<byte[]> messages, string nodeId, long start) => new(
        nodeId, start, [.. messages.Select(message => Relabel(RecordBlock.Decode(message, out _)!, nodeId, start))]);

    private static byte[] Relabel(RecordBlock block, string nodeId, long start)
    {
        RecordHeader old = block.Header;
        var survey = new SurveyCommand(start, old.Survey.Duration, old.Survey.Band);
        var header = new RecordHeader(nodeId, survey, old.Timing, old.Format) { Sensors = old.Sensors };
        return new RecordBlock(header, block.Index, block.Count, block.Pulses, block.Runs).Encode();
    }
}
