namespace PipeLeak.Pipes;

/// <summary>What a pipe carries, as far as sound is concerned.</summary>
public sealed record Fluid
{
    /// <summary>Describes a fluid.</summary>
    /// <param name="name">What users call it.</param>
    /// <param name="soundSpeed">The speed of sound in the open fluid, in m/s.</param>
    /// <param name="bulkModulus">The adiabatic bulk modulus, in Pa.</param>
    /// <param name="isGas">Whether it is a gas.</param>
    public Fluid(string name, double soundSpeed, double bulkModulus, bool isGas = false)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        Name = name;
        SoundSpeed = Require.Positive(soundSpeed);
        BulkModulus = Require.Positive(bulkModulus);
        IsGas = isGas;
    }

    /// <summary>Fresh water at 20 °C.</summary>
    public static Fluid Water { get; } = new("water", 1482, 2.19e9);

    /// <summary>Natural gas of gravity 0.6 at 15 °C and 4 bar: c = √(κRT/M) and B = κp, with κ = 1.3.</summary>
    public static Fluid NaturalGas { get; } = new("gas", 423, 5.2e5, isGas: true);

    /// <summary>The fluids that can be chosen by name.</summary>
    public static IReadOnlyList<Fluid> All { get; } = [Water, NaturalGas];

    /// <summary>What users call it.</summary>
    public string Name { get; }

    /// <summary>The speed of sound in the open fluid, in m/s.</summary>
    public double SoundSpeed { get; }

    /// <summary>The adiabatic bulk modulus, in Pa.</summary>
    public double BulkModulus { get; }

    /// <summary>Whether it is a gas.</summary>
    public bool IsGas { get; }

    /// <summary>Finds a fluid of <see cref="All"/> by name, in any letter case.</summary>
    /// <exception cref="InputException">There is none; the message lists the names.</exception>
    public static Fluid Named(string name) => Names.Find(All, fluid => fluid.Name, name, "fluid");
}
