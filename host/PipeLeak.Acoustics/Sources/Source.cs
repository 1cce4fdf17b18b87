using PipeLeak.Acoustics.Dsp;

namespace PipeLeak.Acoustics.Sources;

/// <summary>What a correlation peak turned out to be.</summary>
internal enum Nature
{
    Steady,
    Intermittent,
    Echo,

    /// <summary>What was left of a stronger source after subtracting it.</summary>
    Remnant,
}

/// <summary>One delay at which sound reaches both sensors.</summary>
/// <param name="Delay">Where its envelope peaks, as a long-wave delay in s.</param>
/// <param name="Profile">Its spectrum, with that delay taken out.</param>
/// <param name="Model">What it contributes to the coherency in each bin.</param>
internal sealed record Source(double Delay, Profile Profile, Pooled Model)
{
    public Nature Nature { get; init; }

    /// <summary>Set if it was fitted with a loud source cancelled: see <see cref="Canceller.Shrinkage"/>.</summary>
    public double[]? Shrinkage { get; init; }

    /// <summary>Whether it is a sound in its own right.</summary>
    public bool IsIndependent => Nature is Nature.Steady or Nature.Intermittent;

    /// <summary>Its size γ in a cell of the coherency as measured, with nothing cancelled.</summary>
    public double SizeIn(int cell) => Profile.Coherence[cell] * (Shrinkage?[cell] ?? 1);
}
