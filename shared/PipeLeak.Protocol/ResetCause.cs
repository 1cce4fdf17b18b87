namespace PipeLeak.Protocol;

/// <summary>Why a node booted.</summary>
public enum ResetCause
{
    /// <summary>The battery was connected, or the board cannot tell.</summary>
    PowerOn,

    /// <summary>A sleep ended.</summary>
    Timer,

    /// <summary>A crew woke it with its switch.</summary>
    Switch,

    /// <summary>It hung or crashed.</summary>
    Watchdog,

    /// <summary>The supply sagged.</summary>
    BrownOut,
}
