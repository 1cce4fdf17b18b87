namespace PipeLeak.Protocol;

/// <summary>The host's order to record fast pressure, at a GPS second or when the pressure jumps.</summary>
public sealed class PressureCommand
{
    /// <summary>The longest capture in seconds, because undoing the AC coupling gathers noise.</summary>
    public const int MaxDuration = 10;

    /// <summary>The longest watch in seconds, over which a crystal slips too little to mistake a second.</summary>
    public const int MaxWatch = 300;

    /// <summary>The shortest triggered capture: the jump falls 1 to 3 s into it.</summary>
    public const int LeastTriggeredDuration = 4;

    private const int Size = Envelope.HeadSize + 12 + Envelope.ChecksumSize;

    /// <summary>Makes a command. <see cref="Encode"/> checks the ranges.</summary>
    public PressureCommand(long startSecond, int duration, int watch = 0, int trigger = 0)
    {
        StartSecond = startSecond;
        Duration = duration;
        Watch = watch;
        Trigger = trigger;
    }

    /// <summary>The GPS second at which to start. It also names the capture.</summary>
    public long StartSecond { get; }

    /// <summary>How long to record: 1 to <see cref="MaxDuration"/> seconds.</summary>
    public int Duration { get; }

    /// <summary>How many seconds to wait for a jump, from 2 s after the start. 0 records at once.</summary>
    public int Watch { get; }

    /// <summary>The sudden rise or drop, in Pa, that ends a watch. 0 without one.</summary>
    public int Trigger { get; }

    /// <summary>Decodes a message, or gives null and the cause. It never throws.</summary>
    public static PressureCommand? Decode(byte[] message, out Refusal refusal)
    {
        var reader = new MessageReader(message, MessageKind.Capture);
        PressureCommand command = Read(reader);
        refusal = reader.Finish(command.Check());
        return refusal == Refusal.None ? command : null;
    }

    /// <summary>The message for <see cref="Topics.Capture"/>.</summary>
    /// <exception cref="System.InvalidOperationException">A field is out of range.</exception>
    public byte[] Encode()
    {
        var writer = new MessageWriter(new byte[Size], MessageKind.Capture, Check());
        Write(writer);
        return writer.Seal();
    }

    internal static PressureCommand Read(MessageReader reader) =>
        new(reader.UInt32(), reader.UInt16(), reader.UInt16(), (int)reader.UInt32());

    internal void Write(MessageWriter writer)
    {
        writer.UInt32(StartSecond);
        writer.UInt16(Duration);
        writer.UInt16(Watch);
        writer.UInt32(Trigger);
    }

    internal Refusal Check()
    {
        if (!SurveyCommand.IsGpsSecond(StartSecond) || Watch is < 0 or > MaxWatch
            || Duration < (Watch > 0 ? LeastTriggeredDuration : 1) || Duration > MaxDuration)
        {
            return Refusal.BadTime;
        }

        return (Watch > 0 ? Trigger > 0 : Trigger == 0) ? Refusal.None : Refusal.BadTrigger;
    }
}
