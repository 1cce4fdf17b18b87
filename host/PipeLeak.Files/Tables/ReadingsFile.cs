using PipeLeak.Files.Units;
using PipeLeak.Gas.Watch;

namespace PipeLeak.Files.Tables;

/// <summary>Reads the pressures and flows at both ends of a gas line. An empty cell is a gap.</summary>
internal static class ReadingsFile
{
    private const double StandardAir = 1.225; // kg/m³ at 15 °C and one atmosphere

    private static readonly Column Time = new(["time", "t"], Quantity.Time.Units, new Unit("s", 1));
    private static readonly string[] Inlet = ["inlet", "in", "upstream"], Outlet = ["outlet", "out", "downstream"];

    /// <summary>With the gas's gravity (air is 1), flows may be standard volumes as well as masses.</summary>
    public static LineReading[] Read(string path, double? gravity = null) => From(Table.Read(path), gravity);

    public static LineReading[] From(Table table, double? gravity = null, string askedAs = "--gravity")
    {
        Unit[] flowUnits = [.. Quantity.MassFlow.Units, .. gravity is { } known ? StandardVolumes(known) : []];
        double[] Pressures(string[] end) => table.Numbers(At(end, ["pressure", "p"], Quantity.AbsolutePressure.Units));
        double[] Flows(string[] end)
        {
            Column volumes = At(end, ["flow", "mass flow", "q"], [.. StandardVolumes(1)]);
            return gravity is null && table.HasUnitOf(volumes)
                ? throw table.Refusal($"flows in standard volumes need the gas's gravity: give {askedAs}.")
                : table.Numbers(volumes with { Units = flowUnits });
        }

        double[] times = table.Numbers(Time);
        for (int row = 1; row < times.Length; row++)
        {
            if (times[row] <= times[row - 1])
            {
                throw table.Refusal($"the times must increase, but see line {table.LineOf(row)}.");
            }
        }

        double[] inlet = Pressures(Inlet), outlet = Pressures(Outlet), entering = Flows(Inlet), leaving = Flows(Outlet);
        return [.. times.Select((time, i) => new LineReading(time, inlet[i], outlet[i], entering[i], leaving[i]))];
    }

    private static IEnumerable<Unit> StandardVolumes(double gravity) =>
        Quantity.StandardFlow.Units.Select(unit => unit with { Scale = unit.Scale * StandardAir * gravity });

    private static Column At(string[] ends, string[] quantities, Unit[] units)
    {
        IEnumerable<string> names =
            from end in ends
            from quantity in quantities
            from name in new[] { $"{end}_{quantity}", $"{quantity}_{end}" }
            select name;
        return new Column([.. names], units) { MayHaveGaps = true };
    }
}
