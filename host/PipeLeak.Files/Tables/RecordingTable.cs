using PipeLeak.Files.Units;
using PipeLeak.Pipes;

namespace PipeLeak.Files.Tables;

/// <summary>A recording kept as a table: a column for each sensor, with a column of times or a given rate.</summary>
/// <param name="Headings">Those of the sensors' columns, in the file's order.</param>
/// <param name="Channels">Their samples, in the file's own units.</param>
/// <param name="Start">The first row's time in seconds, or zero where times are dates.</param>
internal sealed record RecordingTable(IReadOnlyList<string> Headings, IReadOnlyList<Signal> Channels, double Start)
{
    private static readonly Unit AsWritten = new("", 1);
    private static readonly string[] Counters = ["", "index", "sample", "n", "no", "no.", "row", "번호", "순번"];

    public static RecordingTable Read(string path, TableFormat? format = null) => From(Table.Read(path, format));

    public static RecordingTable From(Table table)
    {
        (double start, double rate) = TimeAxis.Even(table);
        int[] sensors = [.. Enumerable.Range(0, table.Headings.Length).Where(index => IsSensor(table, index))];
        return sensors.Length == 0
            ? throw table.Refusal("there must be a column of numbers for each sensor.")
            : new(
                [.. sensors.Select(index => table.Headings[index])],
                [.. sensors.Select(index => Signal.FromSamples(Samples(table, index), rate))],
                start);
    }

    private static bool IsSensor(Table table, int index) =>
        !TimeAxis.Names(table.Headings[index])
        && !Counters.Contains(table.Headings[index], StringComparer.OrdinalIgnoreCase)
        && table.Cells(index).Any(Numeral.IsNumber);

    private static float[] Samples(Table table, int index)
    {
        float[] samples = Array.ConvertAll(table.Numbers(index, AsWritten), value => (float)value);
        return Array.FindIndex(samples, float.IsInfinity) is >= 0 and int row
            ? throw table.Refusal($"line {table.LineOf(row)} has a sample too large to be a reading.")
            : samples;
    }
}
