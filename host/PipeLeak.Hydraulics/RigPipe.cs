using PipeLeak.Pipes;

namespace PipeLeak.Hydraulics;

/// <summary>A uniform pipe full of water.</summary>
public sealed record RigPipe
{
    /// <summary>In m.</summary>
    public required double Length { get; init; }

    /// <summary>The bore, in m.</summary>
    public required double Diameter { get; init; }

    /// <summary>Darcy's friction factor.</summary>
    public required double Friction { get; init; }

    /// <summary>The wave speed in m/s, if known. It takes precedence over the material and the wall.</summary>
    public double? WaveSpeed { get; init; }

    /// <summary>The wall's material, if known.</summary>
    public Material? Material { get; init; }

    /// <summary>The wall's thickness in m, if known.</summary>
    public double? Wall { get; init; }

    /// <summary>The highest gauge pressure that the pipe may see, in Pa, if known.</summary>
    public double? Rating { get; init; }

    /// <summary>The creep of a plastic wall, which needs <see cref="Wall"/>. None by default.</summary>
    public IReadOnlyList<CreepElement> Creep { get; init; } = [];

    internal double Area => Math.PI * Diameter * Diameter / 4;

    /// <summary>The steady loss over Q|Q|, in s²/m⁵.</summary>
    internal double Resistance => Friction * Length / (2 * Water.Gravity * Diameter * Area * Area);

    internal double Speed => ExpectedWaveSpeed() ?? throw new InvalidOperationException("The wave speed is unknown.");

    internal double CrossingTime => Length / Speed;

    /// <summary>The given wave speed, or else Halliwell's for the material and the wall, or else null.</summary>
    internal double? ExpectedWaveSpeed() =>
        WaveSpeed ?? (Material is not null && Wall is { } wall ? Halliwell.WaveSpeed(Material, Diameter, wall) : null);
}

/// <summary>One Kelvin–Voigt element of a wall's creep function, J (1 − exp(−t/τ)).</summary>
public sealed record CreepElement
{
    /// <summary>J, in 1/Pa.</summary>
    public required double Compliance { get; init; }

    /// <summary>The retardation time τ, in s.</summary>
    public required double Time { get; init; }
}
