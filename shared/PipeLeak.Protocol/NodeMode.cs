namespace PipeLeak.Protocol;

/// <summary>Whether a node will hear a command now.</summary>
public enum NodeMode
{
    /// <summary>It woke to survey or to check in, and will sleep as soon as it can.</summary>
    Scheduled,

    /// <summary>It stays awake, and surveys on command.</summary>
    Crew,

    /// <summary>This is its last word until <see cref="NodeHealth.ModeUntil"/>.</summary>
    Asleep,
}
