namespace PipeLeak.Acoustics;

/// <summary>The curves behind a result, reduced to a size that plots well.</summary>
public sealed record Evidence
{
    /// <summary>The frequencies of the spectra and the coherence, in Hz, rising.</summary>
    public required IReadOnlyList<double> Frequencies { get; init; }

    /// <summary>A's steady background without tones, in dB over one squared input unit per Hz.</summary>
    public required IReadOnlyList<double> SpectrumA { get; init; }

    /// <summary>The same for B.</summary>
    public required IReadOnlyList<double> SpectrumB { get; init; }

    /// <summary>The squared coherence, from 0 to 1, less what chance contributes.</summary>
    public required IReadOnlyList<double> Coherence { get; init; }

    /// <summary>The band that the correlation was drawn from.</summary>
    public required Band Band { get; init; }

    /// <summary>The positions of the correlation, in m from A, rising. They reach a little past both sensors.</summary>
    public required IReadOnlyList<double> Distances { get; init; }

    /// <summary>The envelope of the weighted correlation, in units of its noise.</summary>
    public required IReadOnlyList<double> Correlation { get; init; }
}
