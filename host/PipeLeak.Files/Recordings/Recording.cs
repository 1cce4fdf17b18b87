using PipeLeak.Files.Tables;
using PipeLeak.Files.Units;
using PipeLeak.Files.Wav;
using PipeLeak.Pipes;

namespace PipeLeak.Files.Recordings;

/// <summary>One file of sound: WAV, or a table with a column for each sensor. Readable until disposed.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Channels">In the file's order.</param>
/// <param name="Start">When it starts, if it says.</param>
/// <param name="Wav">What must stay open meanwhile. Null for a table.</param>
internal sealed record Recording(string Name, IReadOnlyList<Signal> Channels, StartTime? Start, WavFile? Wav = null)
    : IDisposable
{
    // In Hz. No sound that a leak makes fits under half of this.
    private const double LowestRate = 50;

    private static readonly string[] TableExtensions =
        [".csv", ".tsv", ".txt", ".dat", ".asc", ".lvm", ".xlsx", ".xls"];

    private static readonly string[] Counters =
        ["", "index", "sample", "record", "scan", "n", "no", "no.", "row", "번호", "순번"];

    private static readonly Unit AsWritten = new("", 1);

    /// <summary>Of a table's channels. WAV has none.</summary>
    public IReadOnlyList<string> Headings { get; private init; } = [];

    /// <summary>What is amiss with it, for the crew.</summary>
    public string? Doubt { get; private init; }

    /// <summary>Takes ownership of a seekable stream, even if it is refused. A table is known by its name.</summary>
    /// <exception cref="InputException">It holds no recording.</exception>
    public static Recording Open(Stream stream, string name, TableFormat format)
    {
        if (TableExtensions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase)
            && !(stream.CanSeek && WavFile.Marks(stream)))
        {
            using (stream)
            {
                return From(Table.Read(stream, name, format));
            }
        }

        var file = WavFile.Open(stream, name);
        return new Recording(name, file.Channels, file.Start, file)
        {
            Doubt = file.IsUnfinished ? $"{name} was not closed properly, and is read to its end." : null,
        };
    }

    /// <summary>The one channel whose heading holds one of some words, counted from 1.</summary>
    public int? ChannelCalled(params string[] words) =>
        Headings.Index().Where(at => Column.Words(at.Item).Intersect(words, StringComparer.OrdinalIgnoreCase).Any())
            .ToArray() is [var only] ? only.Index + 1 : null;

    public void Dispose() => Wav?.Dispose();

    private static Recording From(Table table)
    {
        (double first, double rate) = TimeAxis.Even(table);
        int[] columns = [.. Enumerable.Range(0, table.Headings.Length).Where(column => IsSensor(table, column))];
        Signal[] channels = Array.ConvertAll(columns, column => Signal.FromSamples(Samples(table, column), rate));
        return channels is []
            ? throw table.Refusal("there must be a column of numbers for each sensor.")
            : new Recording(table.Name, channels, TimeAxis.Start(table, first))
            {
                Headings = Array.ConvertAll(columns, column => table.Headings[column]),
                Doubt = rate < LowestRate
                    ? $"{table.Name} has {rate:G3} rows a second, too few for sound. If its times are not seconds, "
                        + $"give {table.Format.Prompt.For("timeUnit")}."
                    : null,
            };
    }

    private static bool IsSensor(Table table, int column) =>
        !TimeAxis.Names(table.Headings[column])
        && !Counters.Contains(table.Headings[column], StringComparer.OrdinalIgnoreCase)
        && table.Cells(column).Any(Numeral.IsNumber);

    private static float[] Samples(Table table, int column)
    {
        float[] samples = Array.ConvertAll(table.Numbers(column, AsWritten), value => (float)value);
        return Array.FindIndex(samples, float.IsInfinity) is >= 0 and int row
            ? throw table.Refusal($"line {table.LineOf(row)} has a sample too large to be a reading.")
            : samples;
    }
}
