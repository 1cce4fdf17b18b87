using System.Text.Json;
using PipeLeak.Files;
using Spectre.Console;

namespace PipeLeak.Cli.Common;

/// <summary>Writes JSON, warnings and tables.</summary>
internal static class Printing
{
    public static void WriteJson<T>(this TextWriter output, T value) =>
        output.WriteLine(JsonSerializer.Serialize(value, Json.Options));

    public static void WriteWarnings(this TextWriter output, IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            output.WriteLine($"Warning: {warning}");
        }
    }

    public static void WriteTable(this TextWriter output, Table table) => ConsoleOn(output).Write(table);

    public static IAnsiConsole ConsoleOn(TextWriter writer)
    {
        var target = new AnsiConsoleOutput(writer);
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = target,
            Ansi = target.IsTerminal ? AnsiSupport.Detect : AnsiSupport.No,
            Interactive = target.IsTerminal ? InteractionSupport.Yes : InteractionSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        if (!target.IsTerminal)
        {
            console.Profile.Width = 120;
        }

        return console;
    }
}
