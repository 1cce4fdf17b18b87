namespace PipeLeak.Protocol;

/// <summary>The host's order to record. Both nodes of a span get the same start and duration.</summary>
public sealed class SurveyCommand
{
    /// <summary>The longest record in seconds, which is what a node's memory holds.</summary>
    /// <remarks>A longer record does not fit the 7 MB of heap that stock nanoFramework leaves.</remarks>
    public const int MaxDuration = 45;

    internal const int Size = Envelope.HeadSize + 10 + Envelope.ChecksumSize;

    /// <summary>Makes a command. <see cref="Encode"/> checks the ranges.</summary>
    public SurveyCommand(long startSecond, int duration, Band band)
    {
        StartSecond = startSecond;
        Duration = duration;
        Band = band;
    }

    /// <summary>When to start, in seconds since 1980-01-06 on the GPS scale, which has no leap seconds.</summary>
    public long StartSecond { get; }

    /// <summary>How long to record: 1 to <see cref="MaxDuration"/> seconds.</summary>
    public int Duration { get; }

    /// <summary>The frequencies to keep.</summary>
    public Band Band { get; }

    /// <summary>Decodes a message, or gives null and the cause. It never throws.</summary>
    public static SurveyCommand? Decode(byte[] message, out Refusal refusal)
    {
        var reader = new MessageReader(message, MessageKind.Survey);
        SurveyCommand command = Read(reader);
        refusal = reader.Finish(command.Check());
        return refusal == Refusal.None ? command : null;
    }

    /// <summary>The message for <see cref="Topics.Survey"/>.</summary>
    /// <exception cref="System.InvalidOperationException">A field is out of range.</exception>
    public byte[] Encode()
    {
        var writer = new MessageWriter(new byte[Size], MessageKind.Survey, Check());
        Write(writer);
        return writer.Seal();
    }

    internal static bool IsGpsSecond(long second) => second is >= 0 and <= uint.MaxValue;

    internal static SurveyCommand Read(MessageReader reader) =>
        new(reader.UInt32(), reader.UInt16(), new Band(reader.UInt16(), reader.UInt16()));

    internal void Write(MessageWriter writer)
    {
        writer.UInt32(StartSecond);
        writer.UInt16(Duration);
        writer.UInt16(Band.Low);
        writer.UInt16(Band.High);
    }

    internal Refusal Check()
    {
        if (!IsGpsSecond(StartSecond) || Duration < 1 || Duration > MaxDuration)
        {
            return Refusal.BadTime;
        }

        return Band.IsValid ? Refusal.None : Refusal.BadBand;
    }
}
