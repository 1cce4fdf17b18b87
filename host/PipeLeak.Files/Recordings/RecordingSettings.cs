using PipeLeak.Files.Tables;

namespace PipeLeak.Files.Recordings;

/// <summary>What a user says of recordings that their files do not. Lists go in order along the pipe.</summary>
internal sealed record RecordingSettings
{
    public int Sensors { get; init; } = 2;

    /// <summary>Each sensor's channel, counted from 1.</summary>
    public IReadOnlyList<int>? Channels { get; init; }

    /// <summary>How long after the first recording each other one starts, in s. Unset, the files say.</summary>
    public IReadOnlyList<double>? Offsets { get; init; }

    /// <summary>The fraction by which each other clock runs faster than the first. Unset, it is looked for.</summary>
    public IReadOnlyList<double>? Drifts { get; init; }

    /// <summary>What is said of a recording that is a table.</summary>
    public TableFormat Table { get; init; } = new();

    public Prompt Prompt { get; init; }

    /// <summary>A pair are A and B, and a row is numbered.</summary>
    public string SensorName(int index) => Sensors == 2 ? $"{"AB"[index]}" : $"{index + 1}";
}
