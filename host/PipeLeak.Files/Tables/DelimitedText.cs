using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;
using PipeLeak.Pipes;

namespace PipeLeak.Files.Tables;

/// <summary>Splits text into cells, by the first separator that gives headings over readings.</summary>
internal static partial class DelimitedText
{
    private const int SampleRows = 300, LongestLine = 1 << 20;
    private const string Aligned = "  ", Spaced = " ", Unsplit = "\u001F";

    public static Grid Split(string text, string name, bool mayLackHeadings)
    {
        int number = 0;
        foreach (ReadOnlySpan<char> line in text.AsSpan().EnumerateLines())
        {
            number++;
            if (line.Length > LongestLine)
            {
                throw new InputException($"{name}: line {number} has over {LongestLine} characters.");
            }
        }

        text = SheetError().Replace(text, "\"$0\""); // or its row would pass for a comment
        text = CommentedHeadings().Replace(text, "$1 ");
        if (Declaration().Match(text) is { Success: true } declared)
        {
            return Split(text[declared.Length..], name, declared.Groups[1].Value, int.MaxValue);
        }

        string sample = text[..Math.Min(text.Length, LongestLine)];
        Layout? Try(string separator) =>
            Layout.Find(Split(sample, name, separator, SampleRows).Rows, mayLackHeadings);
        string[] separators = ["\t", ";", ",", "|", Aligned, Spaced];
        string chosen = separators.FirstOrDefault(separator =>
                Try(separator) is { } layout && layout.Rows[0].Cells.Length > 1
                && layout.Rows[0].Cells.Length <= layout.Headings.Length)
            ?? separators[..3].FirstOrDefault(separator => Try(separator)?.Headings.Length > 1)
            ?? Unsplit;
        return Split(text, name, chosen, int.MaxValue);
    }

    private static Grid Split(string text, string name, string separator, int mostRows)
    {
        bool spaces = separator is Aligned or Spaced;
        var dialect = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = spaces ? "\t" : separator,
            AllowComments = true,
            TrimOptions = TrimOptions.Trim,
            BadDataFound = null, // a stray quote is reported with its cell, if that cell is ever needed
        };
        if (spaces)
        {
            text = (separator == Aligned ? WideGap() : Gap()).Replace(Indent().Replace(text, ""), "\t");
        }

        using var parser = new CsvParser(new StringReader(text), dialect);
        var grid = new Grid(name) { PointIsDecimal = spaces || separator is "," or Unsplit };
        for (int line = 1; grid.Rows.Count < mostRows && parser.Read(); line = parser.RawRow + 1)
        {
            string[] cells = parser.Record ?? [];
            if (mostRows > SampleRows && cells.Any(cell => HoldsRows(cell, dialect.Delimiter)))
            {
                throw new InputException($"{name}: a quote at line {line} is not closed, and takes in the rows below.");
            }

            grid.Add(parser.RawRow, cells);
        }

        return grid;
    }

    private static bool HoldsRows(string cell, string separator) => cell.Contains('\n')
        && cell.Split('\n')[1..].Any(line => line.Split(separator) is [var first, _, ..]
            && (Numeral.IsNumber(first) || Moment.IsMoment(first)));

    // NumPy writes its headings as the last of the comments that open a file.
    [GeneratedRegex(@"\A((?>(?:#.*\n(?=#))*))#(?=.*\n[-+.0-9])")]
    private static partial Regex CommentedHeadings();

    [GeneratedRegex("""^"?sep=(.)"?(?=[\r\n])""", RegexOptions.IgnoreCase)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"^#(N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\?|NULL!)", RegexOptions.Multiline)]
    private static partial Regex SheetError();

    [GeneratedRegex("^ +", RegexOptions.Multiline)]
    private static partial Regex Indent();

    [GeneratedRegex(" {2,}")]
    private static partial Regex WideGap();

    // Neither before a unit in brackets, nor between a date and its time.
    [GeneratedRegex(@"(?<! )(?> +)(?![(\[]|[0-9]{1,2}:[0-9])")]
    private static partial Regex Gap();
}
