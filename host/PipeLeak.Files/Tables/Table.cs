using System.Text;
using PipeLeak.Files.Units;
using PipeLeak.Pipes;

namespace PipeLeak.Files.Tables;

/// <summary>A user's table of readings. Columns are found by name, and their headings give their units.</summary>
internal sealed class Table
{
    private readonly List<Row> _rows;
    private readonly DecimalMark _mark;
    private readonly Encoding? _guessed;

    private Table(Grid grid, string name, TableFormat format, Encoding? guessed = null)
    {
        (Name, _guessed, Format) = (name, guessed, format);
        (Headings, _rows) = Layout.Find(grid.Rows, Format.MayLackHeadings)
            ?? throw new InputException(
                $"{name} must hold a line of headings and then the readings, as plain numbers.");
        _mark = new DecimalMark(_rows, grid.PointIsDecimal);

        // Unquoted decimal commas between commas would shift every later column.
        if (_rows.Find(row => row.Cells.Skip(Headings.Length).Any(Numeral.IsNumber)) is { Line: > 0 } wide)
        {
            throw Refusal($"line {wide.Line} has {wide.Cells.Length} cells under {Headings.Length} headings.");
        }
    }

    /// <summary>What messages call it.</summary>
    public string Name { get; }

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
        format ??= new();
        byte[] bytes = InputText.Bytes(stream, name, Grid.MostMegabytes);
        if (Workbook.Marks(bytes))
        {
            return new(Workbook.Read(bytes, name, format), name, format);
        }

        Encoding? guessed = format.Encoding is null ? InputText.GuessCodePage(bytes) : null;
        string text = InputText.Decode(bytes, format.Encoding ?? guessed);
        return new(DelimitedText.Split(text, name, format.MayLackHeadings), name, format, guessed);
    }

    public static string Excerpt(string text) => text.Length > 80 ? text[..80] + "..." : text;

    /// <summary>The one column that answers to the description, in SI.</summary>
    public double[] Numbers(Column column)
    {
        int index = IndexOf(column);
        Unit unit = column.UnitOf(Headings[index]) ?? throw Refusal(
            $"the heading '{Excerpt(Headings[index])}' must end in one of these units, with no multiplier: "
            + $"{string.Join(", ", column.Units.Select(known => known.Symbol))}.{EncodingHint()}");
        return Numbers(index, unit, column.MayHaveGaps, column.Largest);
    }

    public double[] Numbers(int index, Unit unit, bool mayHaveGaps = false, double largest = double.MaxValue)
    {
        bool comma = Format.DecimalComma ?? _mark.IsComma(
            index,
            value => Math.Abs(unit.ToSi(value)) <= largest,
            open => Refusal(
                $"'{open[index]}' on line {open.Line} may be a fraction or thousands. "
                + $"Give {Format.Prompt.For("decimal")} as point or comma."));
        return [.. _rows.Select(row =>
            mayHaveGaps && Numeral.IsGap(row[index]) ? double.NaN
            : Numeral.Parse(row[index], comma) is { } value && double.IsFinite(unit.ToSi(value)) ? unit.ToSi(value)
            : throw Refusal(
                $"line {row.Line} must have a number under '{Excerpt(Headings[index])}', "
                + $"not '{Excerpt(row[index])}'."))];
    }

    public string[] Cells(int index) => [.. _rows.Select(row => row[index])];

    /// <summary>Of several columns with the name, the one with a fitting unit: "T (°C)" is no time.</summary>
    public int IndexOf(Column column)
    {
        int[] named = [.. Enumerable.Range(0, Headings.Length).Where(index => column.Matches(Headings[index]))];
        int[] fitting = named.Length > 1 ? Array.FindAll(named, i => column.UnitOf(Headings[i]) is not null) : named;
        return fitting is [int only] ? only : throw Missing(column, named.Length > 1 ? " Rename the others." : "");
    }

    /// <summary>Puts the last row first.</summary>
    public void TurnOver() => _rows.Reverse();

    public bool Has(Column column) => Headings.Any(column.Matches);

    public bool HasUnitOf(Column column) =>
        Headings.Where(column.Matches).Any(name => column.UnitOf(name) is not null);

    /// <summary>The line of the file on which a row stands.</summary>
    public int LineOf(int row) => _rows[row].Line;

    public InputException Refusal(string cause) => new($"{Name}: {cause}");

    public InputException Missing(Column column, string advice = "") => Refusal(
        $"there must be one column named {string.Join(" or ", column.Names.Take(3))}, "
        + $"but there are {Headings.Count(column.Matches)}. "
        + $"The headings are: {Excerpt(string.Join(", ", Headings))}.{advice}{EncodingHint()}");

    private string EncodingHint() => _guessed is null
        ? ""
        : $" The file is not Unicode, and was read as cp{_guessed.CodePage}. "
            + $"If that is wrong, give {Format.Prompt.For("encoding")}.";
}
