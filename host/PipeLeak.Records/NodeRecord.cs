using PipeLeak.Protocol;

namespace PipeLeak.Records;

/// <summary>A whole record on its node's own clock, with the pulses that tie it to GPS time.</summary>
public sealed class NodeRecord
{
    private NodeRecord(RecordHeader header, float[] samples, Pulse[] pulses)
    {
        Header = header;
        Samples = samples;
        Pulses = pulses;
    }

    /// <summary>The node, the start second, the band, and how far the timing can be trusted.</summary>
    public RecordHeader Header { get; }

    /// <summary>
    /// What the sensor felt within the band, with the converter's full scale as 1. These are ordinary samples: every
    /// frequency is in its place, and the node's filter has left neither delay nor phase. They begin a little before
    /// the start second and end a little after the last one. What lies above the band may be aliased.
    /// </summary>
    public float[] Samples { get; }

    /// <summary>The nominal rate of <see cref="Samples"/> in Hz. The true one follows from the pulses.</summary>
    public double SampleRate => Header.Format.SampleRate;

    /// <summary>Where each GPS second began among <see cref="Samples"/>, in order. Missed pulses are absent.</summary>
    public IReadOnlyList<Pulse> Pulses { get; }

    /// <summary>Unpacks a record from each of its blocks once, in any order.</summary>
    /// <exception cref="InvalidDataException">Blocks are missing, repeated or not of one record.</exception>
    public static NodeRecord Unpack(IEnumerable<RecordBlock> blocks)
    {
        RecordBlock[] ordered = [.. blocks.OrderBy(block => block.Index)];
        RequireOneWholeRecord(ordered);

        SampleFormat format = ordered[0].Header.Format;
        byte[] runs = [.. ordered.SelectMany(block => block.Runs)];
        Require(runs.Length == format.RunCount * SampleFormat.RunSize(format.Bits), "its length is not as stated");

        Pulse[] pulses = [.. ordered.SelectMany(block => block.Pulses)];
        Require(
            pulses.Zip(pulses.Skip(1), (a, b) => a.Second < b.Second && a.Position < b.Position).All(ok => ok),
            "its pulses are out of order");

        float[] samples = FilterPhase.Undo(RunDecoder.Decode(runs, format), format);
        Require(Array.TrueForAll(samples, float.IsFinite), "its samples overflow");
        return new NodeRecord(ordered[0].Header, samples, pulses);
    }

    private static void RequireOneWholeRecord(RecordBlock[] ordered)
    {
        Require(ordered.Length > 0, "it has no blocks");
        RecordBlock first = ordered[0];
        byte[] header = Fingerprint(first.Header);
        Require(
            ordered.All(block => block.Count == first.Count && Fingerprint(block.Header).SequenceEqual(header)),
            "its blocks have different headers");

        int distinct = ordered.DistinctBy(block => block.Index).Count();
        Require(distinct == first.Count, $"only {distinct} of its {first.Count} blocks are here");
        Require(distinct == ordered.Length, "a block is repeated");
    }

    private static byte[] Fingerprint(RecordHeader header)
    {
        var writer = new MessageWriter(new byte[Envelope.MaxSize], MessageKind.Block, Refusal.None);
        header.Write(writer);
        return writer.Seal();
    }

    private static void Require(bool condition, string cause)
    {
        if (!condition)
        {
            throw new InvalidDataException($"The record cannot be unpacked: {cause}.");
        }
    }
}
