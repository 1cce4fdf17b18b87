using PipeLeak.Gas.Steady;

namespace PipeLeak.Gas.Tests.Steady;

/// <summary>The line of Chang, "Leakage Effect on the Exit Pressure in a Gas Pipeline" (2006), and its units.</summary>
internal static class Chang
{
    public const double Psi = 6894.757293168, Mile = 1609.344, Foot = 0.3048, Inlet = 814 * Psi;

    // At the paper's base of 520 °R and 14.7 psia.
    public const double Mmscfd = 1e6 * Foot * Foot * Foot / 86400 * (14.7 * Psi / 101_325) * (288.15 * 1.8 / 520);

    // Z and the efficiency of 0.92 are not printed: they are recovered from the tables.
    public static GasLine Line { get; } =
        new(63.07 * Mile, 19.4375 * 0.0254, Kelvin(72.7), NaturalGas.FromGravity(0.686, 0.882));

    public static NaturalGas Analysed { get; } = NaturalGas.FromComposition(
        "C1 C2 C3 iC4 nC4 iC5 nC5 C6 C7 N2 CO2 O2".Split(' ')
            .Zip([76.99, 5.21, 2.85, 0.3, 0.67, 0.08, 0.08, 0.02, 0.12, 13.28, 0.3, 0.1])
            .ToDictionary(part => part.First, part => part.Second / 100));

    public static double Kelvin(double fahrenheit) => (fahrenheit + 459.67) / 1.8;

    /// <summary>The outlet in psia, for a flow in MMSCFD and a leak in percent.</summary>
    public static double Outlet(GasLine line, double flow, double percent = 0, double miles = 20) =>
        Weymouth.OutletPressure(line, Inlet, flow * Mmscfd, new SteadyLeak(miles * Mile, flow * Mmscfd * percent / 100))
        / Psi;
}
