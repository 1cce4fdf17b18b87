using PipeLeak.Files.Units;

namespace PipeLeak.Cli.Gas;

/// <summary>The units in which people read a steady answer. JSON and CSV stay in SI.</summary>
internal sealed record GasDisplay(GasDisplay.Scale Pressure, GasDisplay.Scale Flow, GasDisplay.Scale Distance)
{
    public static GasDisplay Field { get; } = In("psia", "MMSCFD", "mi");

    public static GasDisplay Metric { get; } = In("bara", "Sm3/h", "km");

    private static GasDisplay In(string pressure, string flow, string distance) =>
        new(new(Quantity.AbsolutePressure, pressure), new(Quantity.StandardFlow, flow), new(Quantity.Length, distance));

    internal sealed class Scale(Quantity kind, string symbol)
    {
        private readonly Unit _unit = kind.Units.Single(unit => unit.Symbol == symbol);

        public double Of(double si) => si / _unit.Scale;

        /// <summary>Five figures, or all those before the point.</summary>
        public string Print(double si) => Of(si) >= 1e4 ? $"{Of(si):F0} {_unit.Symbol}" : $"{Of(si):G5} {_unit.Symbol}";

        public string Label(string name) => $"{name} ({_unit.Symbol})";
    }
}
