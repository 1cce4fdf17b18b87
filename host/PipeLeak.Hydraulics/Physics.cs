namespace PipeLeak.Hydraulics;

/// <summary>The effects that a simulation adds to water hammer with steady friction. All are off by default.</summary>
public sealed record Physics
{
    /// <summary>Whether the wall's shear remembers past accelerations, which rounds and damps a wave.</summary>
    public bool UnsteadyFriction { get; init; }

    /// <summary>Whether the water boils, and its column parts, at the vapour pressure.</summary>
    public bool Cavitation { get; init; }

    /// <summary>The share of the volume that is free air at atmospheric pressure. Any air implies cavitation.</summary>
    public double AirFraction { get; init; }
}
