using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using PipeLeak.Pipes;

namespace PipeLeak.Files.Tables;

/// <summary>A user's CSV of readings. Columns are found by name, and their headings give their units.</summary>
internal sealed class Table
{
    private static readonly string[] Gaps = ["", "NaN", "NA", "N/A", "#N/A", "null"];

    private readonly string _name;
    private readonly string[] _headings;
    private readonly List<(int Line, string[] Cells)> _rows;

    private Table(string name, string[] headings, List<(int, string[])> rows) =>
        (_name, _headings, _rows) = (name, headings, rows);

    public static Table Read(string path)
    {
        using var reader = new StreamReader(InputFile.Open(path));
        return Read(reader, path);
    }

    /// <summary>Reads cells split by commas, semicolons or tabs. Blank lines and # comments are skipped.</summary>
    public static Table Read(TextReader reader, string name)
    {
        var dialect = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            DetectDelimiter = true,
            DetectDelimiterValues = [",", ";", "\t"],
            AllowComments = true,
            TrimOptions = TrimOptions.Trim,
            BadDataFound = null, // a stray quote is reported with its cell, if that cell is ever needed
        };
        using var parser = new CsvParser(reader, dialect, leaveOpen: true);
        List<(int Line, string[] Cells)> rows = [];
        while (parser.Read())
        {
            if (parser.Record is { } cells && cells.Any(cell => cell.Length > 0))
            {
                rows.Add((parser.RawRow, cells));
            }
        }

        return rows.Count > 1
            ? new Table(name, rows[0].Cells, rows[1..])
            : throw new InputException($"{name} must hold a line of headings and then the readings.");
    }

    /// <summary>The one column that answers to the description, in SI.</summary>
    public double[] Numbers(Column column)
    {
        (int Index, string Heading)[] matches = [.. _headings.Index().Where(heading => column.Matches(heading.Item))];
        if (matches is not [(int index, string heading)])
        {
            throw Refusal(
                $"there must be one column named {string.Join(" or ", column.Names.Take(3))}, "
                + $"but there are {matches.Length}. The headings are: {Excerpt(string.Join(", ", _headings))}.");
        }

        Units.Unit unit = column.UnitOf(heading) ?? throw Refusal(
            $"the heading '{Excerpt(heading)}' must end in one of these units: "
            + $"{string.Join(", ", column.Units.Select(known => known.Symbol))}.");
        return [.. _rows.Select(row => Cell(row.Cells.ElementAtOrDefault(index) ?? "", row.Line))];

        double Cell(string cell, int line) =>
            column.MayHaveGaps && Gaps.Contains(cell, StringComparer.OrdinalIgnoreCase)
                ? double.NaN
                : Number(cell, line);

        double Number(string cell, int line) =>
            double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(unit.ToSi(value))
                ? unit.ToSi(value)
                : throw Refusal($"line {line} must have a number under '{Excerpt(heading)}', not '{Excerpt(cell)}'.");
    }

    public bool Has(Column column) => _headings.Any(column.Matches);

    public bool HasUnitOf(Column column) =>
        _headings.Where(column.Matches).Any(name => column.UnitOf(name) is not null);

    /// <summary>The line of the file on which a row stands.</summary>
    public int LineOf(int row) => _rows[row].Line;

    public InputException Refusal(string cause) => new($"{_name}: {cause}");

    private static string Excerpt(string text) => text.Length > 80 ? text[..80] + "..." : text;
}
