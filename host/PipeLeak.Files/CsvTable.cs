using System.Globalization;
using CsvHelper;

namespace PipeLeak.Files;

/// <summary>Writes RFC 4180 CSV that is safe to open in a spreadsheet: text never becomes a formula.</summary>
/// <param name="columns">Each heading, and how to get its cell: text, a number, a time, or null for none.</param>
internal sealed class CsvTable<TRow>(params (string Heading, Func<TRow, object?> Cell)[] columns)
{
    /// <summary>Writes the headings and then the rows, as they come. The writer stays open.</summary>
    public async Task WriteAsync(TextWriter writer, IAsyncEnumerable<TRow> rows)
    {
        await using var csv = new CsvWriter(writer, CultureInfo.InvariantCulture, leaveOpen: true);
        await WriteLineAsync(csv, columns.Select(column => column.Heading));
        await foreach (TRow row in rows)
        {
            await WriteLineAsync(csv, columns.Select(column => column.Cell(row)));
        }
    }

    private static Task WriteLineAsync(CsvWriter csv, IEnumerable<object?> cells)
    {
        foreach (object? cell in cells)
        {
            switch (cell)
            {
                // Quoted always, since a spreadsheet that splits at semicolons would start a cell inside the text.
                case string text:
                    csv.WriteField(Defused(text), shouldQuote: true);
                    break;
                case DateTimeOffset time:
                    csv.WriteField(time.UtcDateTime.ToString("yyyy-MM-ddTHH:mm:ssZ", CultureInfo.InvariantCulture));
                    break;
                default:
                    csv.WriteField(Convert.ToString(cell, CultureInfo.InvariantCulture));
                    break;
            }
        }

        return csv.NextRecordAsync();
    }

    // CsvHelper's own escaping cannot tell text from a negative number, and would spoil the number.
    private static string Defused(string text) =>
        text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r' or '\n', ..]
            ? "'" + text
            : text;
}
