using PipeLeak.Pipes;

namespace PipeLeak.Gas.Steady;

/// <summary>A mixture's pseudo-critical temperature (K) and pressure (Pa), from which its Z follows.</summary>
internal sealed record CriticalPoint(double Temperature, double Pressure)
{
    public const double Rankine = 5.0 / 9; // K
    private const double Psi = 6894.757293168;

    /// <summary>Sutton's (1985) fit, stretched from 0.57 down to pure methane.</summary>
    public static CriticalPoint FromGravity(double gravity) => gravity is >= 0.55 and <= 1.68
        ? new((169.2 + (349.5 - 74 * gravity) * gravity) * Rankine, (756.8 - (131 + 3.6 * gravity) * gravity) * Psi)
        : throw new InputException(
            $"Z follows from a gravity of 0.55 to 1.68, not {gravity:G4}. Give the compressibility.");

    public double Compressibility(double pressure, double temperature)
    {
        (double pr, double tr) = (pressure / Pressure, temperature / Temperature);
        return tr is >= 1.05 and <= 3 && pr <= 30
            ? DranchukAbouKassem(pr, tr)
            : throw new InputException(
                $"Z of this gas is known from {1.05 * Temperature:F0} to {3 * Temperature:F0} K and up to "
                + $"{30e-5 * Pressure:F0} bara, not at {temperature:G4} K and {pressure / 1e5:G4} bara. "
                + "Check the units, or give the gravity and compressibility.");
    }

    /// <summary>Dranchuk and Abou-Kassem's (1975) fit to the Standing-Katz chart, at a reduced state.</summary>
    public static double DranchukAbouKassem(double pressure, double temperature)
    {
        double t = 1 / temperature, t3 = t * t * t;
        double first = 0.3265 - 1.07 * t + t3 * (-0.5339 + t * (0.01569 - 0.05165 * t));
        double shared = t * (-0.7361 + 0.1844 * t);
        double Z(double density)
        {
            double squared = density * density;
            return 1 + first * density + (0.5475 + shared) * squared - 0.1056 * shared * squared * squared * density
                + 0.6134 * t3 * squared * (1 + 0.721 * squared) * Math.Exp(-0.721 * squared);
        }

        // The reduced density is 0.27 p / (Z T), and stays below 3 over the whole range.
        return Z(Root.Of(density => density * Z(density) - 0.27 * pressure * t, 0, 3));
    }
}
