namespace PipeLeak.Protocol;

/// <summary>
/// One message's worth of a pressure capture. <c>PipeLeak.Records.PressureRecord.Unpack</c> turns all of them into Pa.
/// </summary>
public sealed class PressureBlock
{
    internal PressureBlock(PressureHeader header, int index, int count, Pulse[] pulses, byte[] samples)
    {
        Header = header;
        Index = index;
        Count = count;
        Pulses = pulses;
        Samples = samples;
    }

    /// <summary>The capture that this block belongs to.</summary>
    public PressureHeader Header { get; }

    /// <summary>This block's place in its capture, from 0.</summary>
    public int Index { get; }

    /// <summary>The blocks in the whole capture.</summary>
    public int Count { get; }

    /// <summary>The pulses that fall among this block's samples.</summary>
    internal Pulse[] Pulses { get; }

    /// <summary>Signed 16-bit counts of the converter.</summary>
    internal byte[] Samples { get; }

    /// <summary>Decodes a message, or gives null and the cause. It never throws.</summary>
    public static PressureBlock? Decode(byte[] message, out Refusal refusal)
    {
        var reader = new MessageReader(message, MessageKind.Pressure);
        var block = new PressureBlock(
            PressureHeader.Read(reader), reader.UInt8(), reader.UInt8(), Pulse.ReadList(reader), reader.Rest());
        refusal = reader.Finish(block.Check());
        return refusal == Refusal.None ? block : null;
    }

    internal byte[] Encode(byte[] scratch)
    {
        var writer = new MessageWriter(scratch, MessageKind.Pressure, Check());
        Header.Write(writer);
        writer.UInt8(Index);
        writer.UInt8(Count);
        Pulse.WriteList(writer, Pulses);
        writer.Bytes(Samples);
        return writer.Seal();
    }

    private Refusal Check() =>
        Index < Count && Samples.Length > 0 && Samples.Length % sizeof(short) == 0 ? Header.Check() : Refusal.BadBlock;
}
