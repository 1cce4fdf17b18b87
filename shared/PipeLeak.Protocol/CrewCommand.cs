namespace PipeLeak.Protocol;

/// <summary>
/// Books a node to be awake for a crew. It replaces the previous booking, and one from now until now sends the
/// node back to sleep.
/// </summary>
public sealed class CrewCommand
{
    /// <summary>The longest booking in seconds: 12 hours.</summary>
    public const int MaxLength = 43_200;

    private const int Size = Envelope.HeadSize + 8 + Envelope.ChecksumSize;

    /// <summary>Makes a command. <see cref="Encode"/> checks the ranges.</summary>
    public CrewCommand(long fromSecond, long untilSecond)
    {
        FromSecond = fromSecond;
        UntilSecond = untilSecond;
    }

    /// <summary>The GPS second from which to be awake.</summary>
    public long FromSecond { get; }

    /// <summary>The GPS second at which the booking ends.</summary>
    public long UntilSecond { get; }

    /// <summary>Decodes a message, or gives null and the cause. It never throws.</summary>
    public static CrewCommand? Decode(byte[] message, out Refusal refusal)
    {
        var reader = new MessageReader(message, MessageKind.Crew);
        var command = new CrewCommand(reader.UInt32(), reader.UInt32());
        refusal = reader.Finish(command.Check());
        return refusal == Refusal.None ? command : null;
    }

    /// <summary>The message for <see cref="Topics.Crew"/>.</summary>
    /// <exception cref="System.InvalidOperationException">A field is out of range.</exception>
    public byte[] Encode()
    {
        var writer = new MessageWriter(new byte[Size], MessageKind.Crew, Check());
        writer.UInt32(FromSecond);
        writer.UInt32(UntilSecond);
        return writer.Seal();
    }

    private Refusal Check() =>
        SurveyCommand.IsGpsSecond(FromSecond) && SurveyCommand.IsGpsSecond(UntilSecond)
        && UntilSecond - FromSecond is >= 0 and <= MaxLength
            ? Refusal.None
            : Refusal.BadTime;
}
