using System.CommandLine;
using PipeLeak.Files;
using PipeLeak.Pipes;

namespace PipeLeak.Cli.Common;

/// <summary>The --csv flag. Read it before the analysis, so that a bad path is refused before the wait.</summary>
internal sealed class CsvOption : Option<string>
{
    public CsvOption(string description)
        : base("--csv")
    {
        Description = description;
        HelpName = "file.csv";
    }

    public static async Task WriteAsync<TRow>(string path, CsvTable<TRow> table, IEnumerable<TRow> rows)
    {
        await using StreamWriter file = File.CreateText(path);
        await table.WriteAsync(file, rows.ToAsyncEnumerable());
    }

    public string? Read(ParseResult line)
    {
        if (line.GetValue(this) is not { } path)
        {
            return null;
        }

        // The extension also keeps a slip of the hand from overwriting an input file.
        if (!path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"{Name} must end in .csv, not '{path}'.");
        }

        string? folder = Path.GetDirectoryName(Path.GetFullPath(path));
        return Directory.Exists(folder) ? path : throw new InputException($"{Name}: there is no folder {folder}.");
    }
}
