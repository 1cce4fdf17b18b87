namespace PipeLeak.Node.Timing;

/// <summary>What a byte from the receiver completed.</summary>
internal enum Sentence
{
    /// <summary>Nothing, or a sentence that is damaged or of no use.</summary>
    None,

    /// <summary>RMC, from any talker: the date, the time and whether there is a fix.</summary>
    Time,

    /// <summary>u-blox's PUBX,04: the leap seconds that the receiver takes off GPS time, stale or not.</summary>
    LeapCount,
}
