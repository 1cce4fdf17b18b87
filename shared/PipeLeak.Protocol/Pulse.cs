namespace PipeLeak.Protocol;

/// <summary>Where a GPS second began in a record.</summary>
public readonly struct Pulse
{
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
}
