using System.Text;
using PipeLeak.Pipes;

namespace PipeLeak.Files.Tables;

/// <summary>A user's table of readings. Columns are found by name, and their headings give their units.</summary>
internal sealed class Table
{
    private readonly string _name;
    private readonly List<Row> _rows;
    private readonly bool _pointIsDecimal;
    private readonly Encoding? _guessed;

    private Table(Grid grid, string name, TableFormat? format, Encoding? guessed = null)
    {
        (_name, _pointIsDecimal, _guessed, Format) = (name, grid.PointIsDecimal, guessed, format ?? new());
        (Headings, _rows) = Layout.Find(grid.Rows)
            ?? throw new InputException(
                $"{name} must hold a line of headings and then the readings, as plain numbers.");

        // Unquoted decimal commas between commas would shift every later column.
        if (_rows.Find(row => row.Cells.Skip(Headings.Length).Any(Numeral.IsNumber)) is { Line: > 0 } wide)
        {
            throw Refusal($"line {wide.Line} has {wide.Cells.Length} cells under {Headings.Length} headings.");
        }
    }

    public TableFormat Format { get; }

    public string[] Headings { get; }

    public int Count => _rows.Count;

    public static Table Read(string path, TableFormat? format = null)
    {
        using FileStream file = InputFile.Open(path);
        return Read(file, path, format);
    }

    /// <summary>Reads text or a workbook, in any of the forms that docs/formats.md lists.</summary>
    public static Table Read(Stream stream, string name, TableFormat? format = null)
    {
        byte[] bytes = InputText.Bytes(stream, name, Grid.MostMegabytes);
        if (Workbook.Marks(bytes))
        {
            return new(Workbook.Read(bytes, name, format?.Sheet), name, format);
        }

        Encoding? guessed = format?.Encoding is null ? InputText.GuessCodePage(bytes) : null;
        string text = InputText.Decode(bytes, format?.Encoding ?? guessed);
        return new(DelimitedText.Split(text, name), name, format, guessed);
    }

    public static Table Read(TextReader reader, string name) =>
        new(DelimitedText.Split(reader.ReadToEnd(), name), name, null);

    public static string Excerpt(string text) => text.Length > 80 ? text[..80] + "..." : text;

    /// <summary>The one column that answers to the description, in SI.</summary>
    public double[] Numbers(Column column)
    {
        int index = IndexOf(column);
        Units.Unit unit = column.UnitOf(Headings[index]) ?? throw Refusal(
            $"the heading '{Excerpt(Headings[index])}' must end in one of these units: "
            + $"{string.Join(", ", column.Units.Select(known => known.Symbol))}.{EncodingHint()}");
        return Numbers(index, unit, column.MayHaveGaps);
    }

    public double[] Numbers(int index, Units.Unit unit, bool mayHaveGaps = false)
    {
        bool comma = Format.DecimalComma ?? HasDecimalComma(index);
        return [.. _rows.Select(row =>
            mayHaveGaps && Numeral.IsGap(row[index]) ? double.NaN
            : Numeral.Parse(row[index], comma) is { } value && double.IsFinite(unit.ToSi(value)) ? unit.ToSi(value)
            : throw Refusal(
                $"line {row.Line} must have a number under '{Excerpt(Headings[index])}', "
                + $"not '{Excerpt(row[index])}'."))];
    }

    public string[] Cells(int index) => [.. _rows.Select(row => row[index])];

    public int IndexOf(Column column) =>
        Headings.Count(column.Matches) == 1 ? Array.FindIndex(Headings, column.Matches) : throw Missing(column);

    public bool Has(Column column) => Headings.Any(column.Matches);

    public bool HasUnitOf(Column column) =>
        Headings.Where(column.Matches).Any(name => column.UnitOf(name) is not null);

    /// <summary>The line of the file on which a row stands.</summary>
    public int LineOf(int row) => _rows[row].Line;

    public InputException Refusal(string cause) => new($"{_name}: {cause}");

    public InputException Missing(Column column, string advice = "") => Refusal(
        $"there must be one column named {string.Join(" or ", column.Names.Take(3))}, "
        + $"but there are {Headings.Count(column.Matches)}. "
        + $"The headings are: {Excerpt(string.Join(", ", Headings))}.{advice}{EncodingHint()}");

    private string EncodingHint() => _guessed is null
        ? ""
        : $" The file is not Unicode, and was read as cp{_guessed.CodePage}. If that is wrong, give --encoding.";

    // The column's own cells decide. Failing that, the rest of the table does, if it is of one mind.
    private bool HasDecimalComma(int index)
    {
        if (_rows.Select(row => Numeral.ShowsComma(row[index])).FirstOrDefault(shown => shown.HasValue) is { } own)
        {
            return own;
        }

        Row open = _rows.Find(row => Numeral.IsAmbiguous(row[index]) && !(_pointIsDecimal && row[index].Contains('.')));
        if (open.Line == 0 && !(_pointIsDecimal && _rows.Exists(row => Numeral.IsAmbiguous(row[index]))))
        {
            return false;
        }

        bool[] marks = [.. _rows.Take(10_000).SelectMany(row => row.Cells).Select(Numeral.ShowsComma)
            .OfType<bool>().Distinct()];
        return marks is [bool only] ? only : open.Line == 0 ? false : throw Refusal(
            $"'{open[index]}' on line {open.Line} may be a fraction or thousands. "
            + "Give --decimal point or --decimal comma.");
    }
}
