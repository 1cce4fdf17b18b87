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

    public static Grid Split(string text, string name)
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
        if (Declaration().Match(text) is { Success: true } declared)
        {
            return Split(text[declared.Length..], name, declared.Groups[1].Value, int.MaxValue);
        }

        string sample = text[..Math.Min(text.Length, LongestLine)];
        Layout? Try(string separator) => Layout.Find(Split(sample, name, separator, SampleRows).Rows);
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
        while (grid.Rows.Count < mostRows && parser.Read())
        {
            grid.Add(parser.RawRow, parser.Record ?? []);
        }

        return grid;
    }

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
