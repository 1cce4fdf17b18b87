namespace PipeLeak.Protocol;

/// <summary>What every block of a pressure capture repeats.</summary>
public sealed class PressureHeader
{
    /// <summary>Samples a second, if the crystal were exact.</summary>
    public const int Rate = 2000;

    internal PressureHeader(string nodeId, PressureCommand command, RecordTiming timing, Calibration calibration)
    {
        NodeId = nodeId;
        Command = command;
        Timing = timing;
        Calibration = calibration;
    }

    /// <summary>The node that recorded.</summary>
    public string NodeId { get; }

    /// <summary>The order, whose start second the host repeats in its <see cref="RecordStored"/>.</summary>
    public PressureCommand Command { get; }

    /// <summary>The lock, the largest timing error and the gaps.</summary>
    public RecordTiming Timing { get; }

    /// <summary>The GPS second at which the samples start: the command's, or later after a watch.</summary>
    public long FirstSecond { get; internal set; }

    /// <summary>Whether a jump ended a watch. If not, the capture is of the watch's end.</summary>
    public bool WasTriggered { get; internal set; }

    /// <summary>Whether any sample is at the converter's limit.</summary>
    public bool IsClipped { get; internal set; }

    /// <summary>Gauge pressure in Pa, 2 s before the command's start. NaN without a working transducer.</summary>
    public float StaticBefore { get; internal set; }

    /// <summary>The same, just after the last sample.</summary>
    public float StaticAfter { get; internal set; }

    internal Calibration Calibration { get; }

    internal static PressureHeader Read(MessageReader reader) =>
        new(reader.Text(), PressureCommand.Read(reader), RecordTiming.Read(reader), Calibration.Read(reader))
        {
            FirstSecond = reader.UInt32(),
            WasTriggered = reader.UInt8() != 0,
            IsClipped = reader.UInt8() != 0,
            StaticBefore = reader.Single(),
            StaticAfter = reader.Single(),
        };

    internal void Write(MessageWriter writer)
    {
        writer.Text(NodeId);
        Command.Write(writer);
        Timing.Write(writer);
        Calibration.Write(writer);
        writer.UInt32(FirstSecond);
        writer.UInt8(WasTriggered ? 1 : 0);
        writer.UInt8(IsClipped ? 1 : 0);
        writer.Single(StaticBefore);
        writer.Single(StaticAfter);
    }

    internal Refusal Check() =>
        !Topics.IsNodeId(NodeId) ? Refusal.BadNodeId
        : !Calibration.IsValid ? Refusal.BadSettings
        : !Timing.FitsIn(Command.Duration) ? Refusal.BadPulses
        : Command.Check();
}
