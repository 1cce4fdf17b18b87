namespace PipeLeak.Protocol;

/// <summary>
/// One message's worth of a record, at most 8,192 bytes. A host stores the messages as they came, and once it has
/// <see cref="Count"/> of them turns them into samples with <c>PipeLeak.Records.NodeRecord.Unpack</c>.
/// </summary>
public sealed class RecordBlock
{
    private const int MaxCount = 0xFF;

    internal RecordBlock(RecordHeader header, int index, int count, Pulse[] pulses, byte[] runs)
    {
        Header = header;
        Index = index;
        Count = count;
        Pulses = pulses;
        Runs = runs;
    }

    /// <summary>The record that this block belongs to.</summary>
    public RecordHeader Header { get; }

    /// <summary>This block's place in its record, from 0.</summary>
    public int Index { get; }

    /// <summary>The blocks in the whole record.</summary>
    public int Count { get; }

    /// <summary>The pulses that fall among this block's samples.</summary>
    internal Pulse[] Pulses { get; }

    /// <summary>Whole runs, each a scale and then its codes, least significant bit first.</summary>
    internal byte[] Runs { get; }

    /// <summary>Decodes a message, or gives null and the cause. It never throws.</summary>
    public static RecordBlock? Decode(byte[] message, out Refusal refusal)
    {
        var reader = new MessageReader(message, MessageKind.Block);
        var block = new RecordBlock(
            RecordHeader.Read(reader), reader.UInt8(), reader.UInt8(), Pulse.ReadList(reader), reader.Rest());
        refusal = reader.Finish(block.Check());
        return refusal == Refusal.None ? block : null;
    }

    /// <summary>The message for <see cref="Topics.Block"/>.</summary>
    public byte[] Encode() => Encode(new byte[Envelope.MaxSize]);

    internal byte[] Encode(byte[] scratch)
    {
        var writer = new MessageWriter(scratch, MessageKind.Block, Check());
        Header.Write(writer);
        writer.UInt8(Index);
        writer.UInt8(Count);
        Pulse.WriteList(writer, Pulses);
        writer.Bytes(Runs);
        return writer.Seal();
    }

    private Refusal Check()
    {
        Refusal header = Header.Check();
        if (header != Refusal.None)
        {
            return header;
        }

        if (Index < 0 || Index >= Count || Count > MaxCount
            || Runs.Length == 0 || Runs.Length % SampleFormat.RunSize(Header.Format.Bits) != 0)
        {
            return Refusal.BadBlock;
        }

        var previous = new Pulse(-1, -1);
        foreach (Pulse pulse in Pulses)
        {
            if (pulse.Second <= previous.Second || pulse.Second > Header.Survey.Duration
                || pulse.Position <= previous.Position
                || pulse.Position >= Header.Format.RunCount * SampleFormat.RunLength)
            {
                return Refusal.BadPulses;
            }

            previous = pulse;
        }

        return Refusal.None;
    }
}
