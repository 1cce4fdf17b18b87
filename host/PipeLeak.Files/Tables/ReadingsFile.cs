using PipeLeak.Files.Units;
using PipeLeak.Gas.Watch;

namespace PipeLeak.Files.Tables;

/// <summary>Reads the pressures and flows at both ends of a gas line. An empty cell is a gap.</summary>
internal static class ReadingsFile
{
    private const double StandardAir = 1.225; // kg/m³ at 15 °C and one atmosphere
    private const double HighestPressure = 50e6, LargestFlow = 5000; // Pa and kg/s: well over any trunk line's

    private static readonly string[] Inlet = ["inlet", "in", "upstream", "입구", "유입", "상류"];
    private static readonly string[] Outlet = ["outlet", "out", "downstream", "출구", "유출", "하류"];

    /// <summary>With the gas's gravity (air is 1), flows may be standard volumes as well as masses.</summary>
    public static LineReading[] Read(string path, double? gravity = null, TableFormat? format = null) =>
        From(Table.Read(path, format), gravity);

    public static LineReading[] From(Table table, double? gravity = null)
    {
        Unit[] flowUnits = [.. Quantity.MassFlow.Units, .. gravity is { } known ? StandardVolumes(known) : []];
        double[] Pressures(string[] end) =>
            table.Numbers(At(end, ["pressure", "p", "압력"], Quantity.AbsolutePressure.Units, HighestPressure));
        double[] Flows(string[] end)
        {
            Column volumes = At(end, ["flow", "mass flow", "q", "유량"], [.. StandardVolumes(1)], LargestFlow);
            return gravity is null && table.HasUnitOf(volumes)
                ? throw table.Refusal(
                    $"flows in standard volumes need the gas's gravity: give {table.Format.Prompt.For("gravity")}.")
                : table.Numbers(volumes with { Units = flowUnits });
        }

        double[] times = TimeAxis.Seconds(table);
        if (times[0] > times[^1])
        {
            // Historians list the newest first.
            table.TurnOver();
            times = TimeAxis.Seconds(table);
        }

        for (int row = 1; row < times.Length; row++)
        {
            if (times[row] <= times[row - 1])
            {
                throw table.Refusal($"the times must run one way, but see line {table.LineOf(row)}.");
            }
        }

        double[] inlet = Pressures(Inlet), outlet = Pressures(Outlet), entering = Flows(Inlet), leaving = Flows(Outlet);
        return [.. times.Select((time, i) => new LineReading(time, inlet[i], outlet[i], entering[i], leaving[i]))];
    }

    private static IEnumerable<Unit> StandardVolumes(double gravity) =>
        Quantity.StandardFlow.Units.Select(unit => unit with { Scale = unit.Scale * StandardAir * gravity });

    private static Column At(string[] ends, string[] quantities, Unit[] units, double largest)
    {
        IEnumerable<string> names =
            from end in ends
            from quantity in quantities
            from name in new[] { $"{end}_{quantity}", $"{quantity}_{end}", end + quantity }
            select name;
        return new Column([.. names], units) { MayHaveGaps = true, Largest = largest };
    }
}
