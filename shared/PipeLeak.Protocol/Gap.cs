namespace PipeLeak.Protocol;

/// <summary>
/// Samples lost somewhere between two pulses. The record closes up over them, so later pulses come early.
/// </summary>
public readonly struct Gap
{
    /// <summary>Makes a gap.</summary>
    public Gap(int afterSecond, int lostFrames)
    {
        AfterSecond = afterSecond;
        LostFrames = lostFrames;
    }

    /// <summary>The <see cref="Pulse.Second"/> of the last pulse before the gap.</summary>
    public int AfterSecond { get; }

    /// <summary>How many of the converter's frames were lost, before decimation.</summary>
    public int LostFrames { get; }
}
