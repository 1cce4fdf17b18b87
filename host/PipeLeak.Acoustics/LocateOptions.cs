using PipeLeak.Pipes;

namespace PipeLeak.Acoustics;

/// <summary>How frequencies are weighed when a delay is measured.</summary>
public enum Weighting
{
    /// <summary>By what each tells of the delay, after Hannan and Thomson. The default.</summary>
    MaximumLikelihood,

    /// <summary>By its power, as ordinary cross-correlation does.</summary>
    Plain,

    /// <summary>The phase transform: all phases count alike.</summary>
    Phat,

    /// <summary>The smoothed coherence transform: by its coherence.</summary>
    Scot,
}

/// <summary>What is known about a recording, and an expert's overrides. The defaults need no tuning.</summary>
public sealed record LocateOptions
{
    /// <summary>Listen only in this band. By default, everywhere that the pipe carries sound.</summary>
    public Band? Band { get; init; }

    /// <summary>Bands to ignore, besides the tones that are found and removed unasked.</summary>
    public IReadOnlyList<Band> Notches { get; init; } = [];

    /// <summary>How frequencies are weighed when a delay is measured.</summary>
    public Weighting Weighting { get; init; }

    /// <summary>The most that the two recorders' clocks may disagree, in s. Zero by default.</summary>
    public double ClockTolerance { get; init => field = Require.NotNegative(value, nameof(ClockTolerance)); }

    /// <summary>Told the share of the record that has been read, from 0 to 1.</summary>
    public IProgress<double>? Progress { get; init; }
}
