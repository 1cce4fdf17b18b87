using PipeLeak.Pipes;

namespace PipeLeak.Gas.Steady;

/// <summary>A gas analysis, reduced to its molar mass and pseudo-critical point.</summary>
internal sealed class Mixture
{
    // g/mol, then the critical point in K and bar.
    private static readonly Dictionary<string, (double Mass, double Temperature, double Pressure)> Components =
        new(StringComparer.OrdinalIgnoreCase)
        {
            ["C1"] = (16.043, 190.56, 45.99),
            ["C2"] = (30.070, 305.32, 48.72),
            ["C3"] = (44.097, 369.83, 42.48),
            ["iC4"] = (58.123, 407.8, 36.40),
            ["nC4"] = (58.123, 425.12, 37.96),
            ["iC5"] = (72.150, 460.4, 33.80),
            ["nC5"] = (72.150, 469.7, 33.70),
            ["C6"] = (86.177, 507.6, 30.25),
            ["C7"] = (100.204, 540.2, 27.40),
            ["N2"] = (28.014, 126.2, 33.98),
            ["O2"] = (31.999, 154.58, 50.43),
            ["CO2"] = (44.010, 304.13, 73.77),
            ["H2S"] = (34.081, 373.4, 89.63),
        };

    private readonly IReadOnlyDictionary<string, double> _fractions;
    private readonly double _total;

    public Mixture(IReadOnlyDictionary<string, double> fractions)
    {
        if (fractions.Keys.FirstOrDefault(name => !Components.ContainsKey(name)) is { } unknown)
        {
            throw new InputException($"'{unknown}' is not one of the components {string.Join(", ", Components.Keys)}.");
        }

        (_fractions, _total) = (fractions, fractions.Values.Sum(fraction => Require.NotNegative(fraction)));
        if (Math.Abs(_total - 1) > 0.01)
        {
            throw new InputException($"The composition must add up to 100%, not {100 * _total:G4}%.");
        }
    }

    /// <summary>In kg/mol.</summary>
    public double MolarMass => Mean(name => Components[name].Mass) / 1e3;

    /// <summary>Kay's rule, with Wichert and Aziz's (1972) correction for acid gases.</summary>
    public CriticalPoint CriticalPoint
    {
        get
        {
            double sour = Share("H2S"), acid = sour + Share("CO2");
            double shift = CriticalPoint.Rankine
                * (120 * (Math.Pow(acid, 0.9) - Math.Pow(acid, 1.6)) + 15 * (Math.Sqrt(sour) - Math.Pow(sour, 4)));
            double temperature = Mean(name => Components[name].Temperature);
            double pressure = Mean(name => Components[name].Pressure) * 1e5;
            return new CriticalPoint(
                temperature - shift, pressure * (temperature - shift) / (temperature + sour * (1 - sour) * shift));
        }
    }

    private double Share(string component) =>
        Mean(name => name.Equals(component, StringComparison.OrdinalIgnoreCase) ? 1 : 0);

    private double Mean(Func<string, double> property) =>
        _fractions.Sum(part => part.Value * property(part.Key)) / _total;
}
