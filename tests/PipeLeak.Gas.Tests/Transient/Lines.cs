using PipeLeak.Gas.Transient;

namespace PipeLeak.Gas.Tests.Transient;

/// <summary>One kind of pipe, whose steady state is known in closed form.</summary>
internal static class Lines
{
    public const double Speed = 350, Length = 20e3, Bore = 0.4, Darcy = 0.012, Area = Math.PI / 4 * Bore * Bore;

    /// <summary>p1² − p2² for each (kg/s)².</summary>
    public const double Resistance = Darcy * Speed * Speed * Length / (Bore * Area * Area);

    public static GasPipe Between(string from, string to) =>
        new(from + to, from, to, Length, Bore, GasFriction.Fixed(Darcy));

    public static GasNetwork Lone(Schedule inlet, Schedule demand) =>
        new(Speed, [new("a") { Pressure = inlet }, new("b") { Demand = demand }], [Between("a", "b")]);

    public static double Outlet(double inlet, double flow, double share = 1) =>
        Math.Sqrt(inlet * inlet - share * Resistance * flow * flow);
}
