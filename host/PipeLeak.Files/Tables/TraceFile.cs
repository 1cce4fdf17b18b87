using PipeLeak.Files.Units;
using PipeLeak.Hydraulics.Shots;

namespace PipeLeak.Files.Tables;

/// <summary>Reads the trace of a shot: a column of times, and one of heads or of pressures.</summary>
internal static class TraceFile
{
    private const double HighestHead = 5000; // m

    private static readonly Unit Metre = new("m", 1);

    private static readonly Column Head =
        new(["head", "h", "수두", "압력수두"], Quantity.Length.Units, Metre) { Largest = HighestHead };

    private static readonly Column Pressure =
        new(["pressure", "p", "druck", "압력", "수압"], Quantity.Head.Units) { Largest = HighestHead };

    public static ShotTrace Read(string path, TableFormat? format = null) => From(Table.Read(path, format));

    public static ShotTrace From(Table table)
    {
        (double start, double rate) = TimeAxis.Even(table);
        double[] heads = table.Numbers(table.Has(Pressure) && !table.Has(Head) ? Pressure : Head);
        return new ShotTrace(heads, rate, start);
    }
}
