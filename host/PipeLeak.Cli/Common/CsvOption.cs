using PipeLeak.Files;

namespace PipeLeak.Cli.Common;

/// <summary>The --csv flag.</summary>
internal sealed class CsvOption(string description) : OutputOption("--csv", description, ".csv")
{
    public static async Task WriteAsync<TRow>(string path, CsvTable<TRow> table, IEnumerable<TRow> rows)
    {
        await using StreamWriter file = File.CreateText(path);
        await table.WriteAsync(file, rows.ToAsyncEnumerable());
    }
}
