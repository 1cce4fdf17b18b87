namespace PipeLeak.Protocol;

/// <summary>Why a message was not decoded, or a command not carried out.</summary>
public enum Refusal
{
    /// <summary>The message is sound.</summary>
    None,

    /// <summary>The message ends before its last field.</summary>
    Truncated,

    /// <summary>The message exceeds 8,192 bytes, or goes on after its last field.</summary>
    TooLong,

    /// <summary>The message does not start with "PL".</summary>
    NotPipeLeak,

    /// <summary>The message is of a version that this code does not know.</summary>
    UnknownVersion,

    /// <summary>The message was changed on its way.</summary>
    BadChecksum,

    /// <summary>The message is of another kind than the one expected.</summary>
    WrongKind,

    /// <summary>The node id breaks the rule of <see cref="Topics.IsNodeId"/>.</summary>
    BadNodeId,

    /// <summary>The start second or the duration is out of range.</summary>
    BadTime,

    /// <summary>The band is empty or out of range.</summary>
    BadBand,

    /// <summary>The rate, count or width of the samples is out of range.</summary>
    BadSampling,

    /// <summary>The filter or the predictor is malformed or unstable.</summary>
    BadFilter,

    /// <summary>The block's index is not below its count, or its samples are not whole runs.</summary>
    BadBlock,

    /// <summary>Pulses or gaps are out of order, or outside the record.</summary>
    BadPulses,

    /// <summary>A watch has no trigger, or a trigger no watch.</summary>
    BadTrigger = 24,

    /// <summary>A pressure capture needs crew mode and a transducer.</summary>
    CannotCapture,

    /// <summary>A setting is out of range.</summary>
    BadSettings = 32,

    /// <summary>The start had passed when the node heard of it, or when it woke.</summary>
    TooLate,

    /// <summary>The start is over a week away.</summary>
    TooEarly,

    /// <summary>It overlaps another order, or the node holds eight already.</summary>
    Busy,

    /// <summary>The node's receiver never named the start.</summary>
    NoTime,

    /// <summary>The battery is too low for a booking.</summary>
    LowBattery,

    /// <summary>Flash would not take it.</summary>
    NotSaved,
}
