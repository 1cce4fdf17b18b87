using PipeLeak.Files.Tables;

namespace PipeLeak.Files;

/// <summary>What a user says of a recording that its files do not.</summary>
internal sealed record RecordingSettings
{
    /// <summary>A's channel and B's, counted from 1. With two files, each is within its own file.</summary>
    public IReadOnlyList<int>? Channels { get; init; }

    /// <summary>How long after A's recording B's starts, in s. It overrides the files' own times.</summary>
    public double? Offset { get; init; }

    /// <summary>The fraction by which B's clock runs faster than A's. Unset, two files are searched for it.</summary>
    public double? Drift { get; init; }

    /// <summary>What is said of a recording that is a table.</summary>
    public TableFormat? Table { get; init; }

    /// <summary>How a message spells a setting: as a flag, unless it came some other way.</summary>
    public Func<string, string> Spell { get; init; } = setting => $"--{setting}";
}
