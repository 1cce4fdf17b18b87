namespace PipeLeak.Protocol;

/// <summary>The host's word that every block of a record is committed, so that its node may forget it.</summary>
public sealed class RecordStored
{
    private const int Size = Envelope.HeadSize + 4 + Envelope.ChecksumSize;

    /// <summary>Confirms the record that starts at a GPS second.</summary>
    public RecordStored(long startSecond) => StartSecond = startSecond;

    /// <summary>The GPS second that names the record among its node's.</summary>
    public long StartSecond { get; }

    /// <summary>Decodes a message, or gives null and the cause. It never throws.</summary>
    public static RecordStored? Decode(byte[] message, out Refusal refusal)
    {
        var reader = new MessageReader(message, MessageKind.Stored);
        var stored = new RecordStored(reader.UInt32());
        refusal = reader.Finish(Refusal.None);
        return refusal == Refusal.None ? stored : null;
    }

    /// <summary>The message for <see cref="Topics.Stored"/>.</summary>
    /// <exception cref="System.InvalidOperationException">The second is out of range.</exception>
    public byte[] Encode()
    {
        Refusal check = SurveyCommand.IsGpsSecond(StartSecond) ? Refusal.None : Refusal.BadTime;
        var writer = new MessageWriter(new byte[Size], MessageKind.Stored, check);
        writer.UInt32(StartSecond);
        return writer.Seal();
    }
}
