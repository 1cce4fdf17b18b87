using PipeLeak.Pipes;

namespace PipeLeak.Files.Tables;

/// <summary>A line of a file: its number, and its cells up to the last that holds anything.</summary>
internal readonly record struct Row(int Line, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>Gathers the tidied cells of a text or a sheet, and keeps them within the limits.</summary>
internal sealed class Grid(string name)
{
    public const int MostMegabytes = 128, MostColumns = 1000, MostCells = 16_000_000, LongestCell = 32_767;

    private long _cells;

    public List<Row> Rows { get; } = [];

    /// <summary>Whether 1.234 is surely a fraction, as it is where commas split the cells.</summary>
    public bool PointIsDecimal { get; init; }

    public void Add(int line, string[] cells)
    {
        _cells += cells.Length;
        string? excess = cells.Length > MostColumns ? $"has over {MostColumns} columns"
            : _cells > MostCells ? $"takes the table over {MostCells} cells"
            : cells.Any(cell => cell.Length > LongestCell) ? $"has a cell of over {LongestCell} characters"
            : null;
        if (excess is not null)
        {
            throw new InputException($"{name}: line {line} {excess}.");
        }

        string[] tidy = Array.ConvertAll(cells, Tidy);
        if (Array.FindLastIndex(tidy, cell => cell.Length > 0) is >= 0 and int last)
        {
            Rows.Add(new(line, last + 1 == tidy.Length ? tidy : tidy[..(last + 1)]));
        }
    }

    private static string Tidy(string cell) =>
        System.Text.Ascii.IsValid(cell) ? cell.Trim() : string.Concat(cell.Select(Plain)).Trim();

    private static string Plain(char letter) => letter switch
    {
        '\u2212' or (>= '\u2010' and <= '\u2014') => "-",
        '\u200B' or '\u200E' or '\u200F' or '\uFEFF' => "",
        '\u2019' => "'",
        '\u03BC' => "µ",
        '²' or '₂' => "2",
        '³' => "3",
        '㎠' => "cm2",
        '㎥' => "m3",
        '㎪' => "kPa",
        '㎫' => "MPa",
        '㎏' => "kg",
        >= '\uFF01' and <= '\uFF5E' => $"{(char)(letter - 0xFEE0)}", // full-width ASCII
        _ => char.IsWhiteSpace(letter) ? " " : $"{letter}",
    };
}
