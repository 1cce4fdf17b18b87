namespace PipeLeak.Protocol;

/// <summary>Where a GPS second began in a record.</summary>
public readonly struct Pulse
{
    private const double PositionSteps = 4096;

    /// <summary>Makes a pulse.</summary>
    public Pulse(int second, double position)
    {
        Second = second;
        Position = position;
    }

    /// <summary>Whole seconds since the record's start second.</summary>
    public int Second { get; }

    /// <summary>The index, with its fraction, among the record's samples at which that second began.</summary>
    public double Position { get; }

    internal static Pulse[] ReadList(MessageReader reader)
    {
        var pulses = new Pulse[reader.UInt8()];
        for (int i = 0; i < pulses.Length; i++)
        {
            pulses[i] = new Pulse(reader.UInt16(), reader.UInt32() / PositionSteps);
        }

        return pulses;
    }

    internal static void WriteList(MessageWriter writer, Pulse[] pulses)
    {
        writer.UInt8(pulses.Length);
        foreach (Pulse pulse in pulses)
        {
            writer.UInt16(pulse.Second);
            writer.UInt32((long)((pulse.Position * PositionSteps) + 0.5));
        }
    }
}
