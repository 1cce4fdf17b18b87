using PipeLeak.Files.Units;
using PipeLeak.Hydraulics;
using PipeLeak.Hydraulics.Shots;

namespace PipeLeak.Files.Tables;

/// <summary>Reads the trace of a shot: a column of times, and one of heads or of pressures.</summary>
internal static class TraceFile
{
    private const double Pascal = 1 / Water.PascalsPerMetre; // m of water
    private static readonly Unit Metre = new("m", 1);

    private static readonly Column Head = new(["head", "h", "수두", "압력수두"], [Metre, new("ft", 0.3048)], Metre);

    private static readonly Column Pressure = new(
        ["pressure", "p", "압력", "수압"],
        [
            new("Pa", Pascal), new("kPa", 1e3 * Pascal), new("MPa", 1e6 * Pascal), new("bar", 1e5 * Pascal),
            new("psi", 6894.757 * Pascal), Metre,
        ]);

    public static ShotTrace Read(string path, TableFormat? format = null) => From(Table.Read(path, format));

    public static ShotTrace From(Table table)
    {
        (double start, double rate) = TimeAxis.Even(table);
        double[] heads = table.Numbers(table.Has(Pressure) && !table.Has(Head) ? Pressure : Head);
        return new ShotTrace(heads, rate, start);
    }
}
