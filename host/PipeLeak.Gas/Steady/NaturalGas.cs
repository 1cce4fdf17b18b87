using PipeLeak.Pipes;

namespace PipeLeak.Gas.Steady;

/// <summary>What flows in a line: its gravity, and how far it departs from an ideal gas.</summary>
public sealed class NaturalGas
{
    private const double AirMolarMass = 0.0289647; // kg/mol
    private const double MolarGasConstant = 8.314462618; // J/(mol K)

    private readonly Func<double, double, double> _compressibility;

    private NaturalGas(double gravity, Func<double, double, double> compressibility) =>
        (Gravity, _compressibility) = (gravity, compressibility);

    /// <summary>Molar mass relative to air's.</summary>
    public double Gravity { get; }

    /// <summary>The kilograms in one standard cubic metre (15 °C, 101,325 Pa), as an ideal gas.</summary>
    public double StandardDensity => BaseConditions.Pressure / (GasConstant * BaseConditions.Temperature);

    /// <summary>In J/(kg K).</summary>
    internal double GasConstant => MolarGasConstant / (Gravity * AirMolarMass);

    /// <summary>A gas of the given gravity.</summary>
    /// <param name="gravity">Molar mass relative to air's.</param>
    /// <param name="compressibility">A fixed Z. Without it, Z is that of a sweet natural gas of this gravity.</param>
    /// <exception cref="InputException">Z is wanted, and no natural gas has this gravity.</exception>
    public static NaturalGas FromGravity(double gravity, double? compressibility = null)
    {
        Require.Positive(gravity);
        if (compressibility is not { } z)
        {
            return new NaturalGas(gravity, CriticalPoint.FromGravity(gravity).Compressibility);
        }

        Require.Positive(z, nameof(compressibility));
        return new NaturalGas(gravity, (_, _) => z);
    }

    /// <summary>A gas whose gravity and Z follow from what it is made of.</summary>
    /// <param name="fractions">Mole fractions that add up to 1, by names such as C1, C2, nC4, N2 and CO2.</param>
    /// <exception cref="InputException">A name is unknown, or the fractions do not add up.</exception>
    public static NaturalGas FromComposition(IReadOnlyDictionary<string, double> fractions)
    {
        var mixture = new Mixture(fractions);
        return new NaturalGas(mixture.MolarMass / AirMolarMass, mixture.CriticalPoint.Compressibility);
    }

    /// <summary>Z at an absolute pressure in Pa and a temperature in K.</summary>
    /// <exception cref="InputException">The state lies outside the correlation's range.</exception>
    public double Compressibility(double pressure, double temperature) =>
        _compressibility(Require.NotNegative(pressure), Require.Positive(temperature));
}
