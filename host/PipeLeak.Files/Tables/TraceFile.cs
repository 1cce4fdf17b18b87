using PipeLeak.Files.Units;
using PipeLeak.Hydraulics;
using PipeLeak.Hydraulics.Shots;

namespace PipeLeak.Files.Tables;

/// <summary>Reads the trace of a shot: a column of times, and one of heads or of pressures.</summary>
internal static class TraceFile
{
    private const double Pascal = 1 / Water.PascalsPerMetre; // m of water
    private static readonly Unit Second = new("s", 1), Metre = new("m", 1);

    private static readonly Column Time = new(["time", "t"], [Second, new("ms", 1e-3), new("us", 1e-6)], Second);
    private static readonly Column Head = new(["head", "h"], [Metre, new("ft", 0.3048)], Metre);

    private static readonly Column Pressure = new(
        ["pressure", "p"],
        [
            new("Pa", Pascal), new("kPa", 1e3 * Pascal), new("MPa", 1e6 * Pascal), new("bar", 1e5 * Pascal),
            new("psi", 6894.757 * Pascal), Metre,
        ]);

    public static ShotTrace Read(string path) => From(Table.Read(path));

    public static ShotTrace From(Table table)
    {
        double[] times = table.Numbers(Time);
        double[] heads = table.Numbers(table.Has(Pressure) && !table.Has(Head) ? Pressure : Head);
        double step = (times[^1] - times[0]) / (times.Length - 1);
        if (!(double.IsNormal(step) && step > 0))
        {
            throw table.Refusal("the times must increase, over at least two readings.");
        }

        // Times are often printed with few digits, so the rate comes from the whole span.
        int worst = Enumerable.Range(0, times.Length).MaxBy(i => Math.Abs(times[i] - times[0] - i * step));
        int jump = Enumerable.Range(1, times.Length - 1).MaxBy(i => Math.Abs(times[i] - times[i - 1] - step));
        bool gap = Math.Abs(times[jump] - times[jump - 1] - step) > 0.9 * step;
        return gap || Math.Abs(times[worst] - times[0] - worst * step) > step
            ? throw table.Refusal($"the times must be evenly spaced, but see line {table.LineOf(gap ? jump : worst)}.")
            : new ShotTrace(heads, 1 / step, times[0]);
    }
}
