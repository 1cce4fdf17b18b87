using PipeLeak.Files.Units;
using PipeLeak.Gas.Steady;

namespace PipeLeak.Files.Tables;

/// <summary>Reads a gas line's elevation profile and its flow tests. Every heading must end in its unit.</summary>
internal static class SteadyGasFiles
{
    private static readonly Column Distance = new(["distance"], Quantity.Length.Units);
    private static readonly Column Elevation = new(["elevation"], Quantity.Length.Units);
    private static readonly Column Inlet = new(["inlet"], Quantity.AbsolutePressure.Units);
    private static readonly Column Outlet = new(["outlet"], Quantity.AbsolutePressure.Units);
    private static readonly Column Flow = new(["flow"], Quantity.StandardFlow.Units);
    private static readonly Column Temperature = new(["temperature"], Quantity.Temperature.Units);

    /// <summary>Distances and elevations that span a line of the given length, to within a thousandth of it.</summary>
    public static (double Distance, double Elevation)[] ReadProfile(string path, double length)
    {
        Table table = Table.Read(path);
        double[] distances = table.Numbers(Distance);
        return Math.Abs(distances[0]) <= 1e-3 * length && Math.Abs(distances[^1] - length) <= 1e-3 * length
            ? [.. distances.Zip(table.Numbers(Elevation))]
            : throw table.Refusal(
                $"the profile must run from 0 to the line's {length:G6} m, "
                + $"not from {distances[0]:G6} to {distances[^1]:G6} m.");
    }

    /// <summary>One test a row. A file without temperatures takes the given one.</summary>
    public static FlowTest[] ReadTests(string path, double temperature)
    {
        Table table = Table.Read(path);
        (double[] outlets, double[] flows) = (table.Numbers(Outlet), table.Numbers(Flow));
        double[]? temperatures = table.Has(Temperature) ? table.Numbers(Temperature) : null;
        return [.. table.Numbers(Inlet).Select((inlet, i) =>
            new FlowTest(inlet, outlets[i], flows[i], temperatures?[i] ?? temperature))];
    }
}
