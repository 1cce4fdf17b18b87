using System;

namespace PipeLeak.Protocol;

/// <summary>What a node knows about its time. A record gives a position only if it is <see cref="Locked"/>.</summary>
[Flags]
public enum LockStates
{
    /// <summary>Nothing is known.</summary>
    None = 0,

    /// <summary>The receiver had a fix before and after the record, and named the seconds.</summary>
    Fix = 1,

    /// <summary>The record holds enough pulses, a whole number of seconds apart, to fit its clock.</summary>
    Pulses = 2,

    /// <summary>Both <see cref="Fix"/> and <see cref="Pulses"/>.</summary>
    Locked = Fix | Pulses,
}
