namespace PipeLeak.Protocol;

/// <summary>Why a node would not vouch for a second. More causes may be added.</summary>
public enum TimeFault
{
    /// <summary>The second is certain.</summary>
    None,

    /// <summary>The receiver sent no time sentence that could be read.</summary>
    ReceiverSilent,

    /// <summary>The receiver has no fix, so its time is a guess.</summary>
    NoFix,

    /// <summary>The receiver did not say how many leap seconds its UTC includes.</summary>
    LeapCountUnknown,

    /// <summary>The receiver's seconds did not follow one another.</summary>
    TimeJumped,

    /// <summary>The receiver's sentences name moments between its pulses.</summary>
    BetweenPulses,

    /// <summary>The serial line is so full that a sentence may come after the next pulse.</summary>
    LineFull,

    /// <summary>A sentence came so close to a pulse that it could name either of two.</summary>
    SentenceNearPulse,

    /// <summary>Most pulses are missing, or are not whole seconds apart.</summary>
    TooFewPulses,
}
