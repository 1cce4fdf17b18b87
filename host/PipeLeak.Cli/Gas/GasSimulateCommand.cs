using System.CommandLine;
using PipeLeak.Cli.Common;
using PipeLeak.Cli.Plots;
using PipeLeak.Files.Models;
using PipeLeak.Files.Units;
using PipeLeak.Pipes;
using Spectre.Console;

namespace PipeLeak.Cli.Gas;

/// <summary><c>pipeleak gas simulate</c>: a network file in, pressures and flows through time out.</summary>
internal sealed class GasSimulateCommand : CommandWithExamples
{
    private readonly Argument<string> _network = new("network") { Description = "A JSON network, or morgen's .net." };

    private readonly Option<string> _scenario = Flags.Text("--scenario", "file.ini", "The scenario for a .net file.");

    private readonly Option<string> _duration =
        Flags.Text("--duration", "time", "How long to run. Default: the file's, or a day.");

    private readonly Option<string> _step =
        Flags.Text("--time-step", "time", "The solver's step. Default: the file's, or 1/1440 of the run up to 60 s.");

    private readonly Option<string> _interval =
        Flags.Text("--interval", "time", "Between rows of the output. Default: the time step.");

    private readonly Option<string> _cell =
        Flags.Text("--cell-length", "length", "The longest cell. Default: the file's, or 1/40 of the longest pipe.");

    private readonly CsvOption _csv = new("Write every pressure and flow.");
    private readonly PlotOption _plot = new("Draw the pressures, the flows and the line pack.");
    private readonly Option<bool> _json = Flags.Json();

    public GasSimulateCommand()
        : base(
            "simulate",
            "Simulate pressures and flows through time in a gas network.",
            "gas simulate examples/gas/cho-step.json --csv step.csv --plot step.png",
            "gas simulate examples/gas/town.json --duration 12h --time-step 30s")
    {
        Add(_network);
        Add(_scenario);
        Add(_duration);
        Add(_step);
        Add(_interval);
        Add(_cell);
        Add(_csv);
        Add(_plot);
        Add(_json);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult line, CancellationToken stop)
    {
        const double Day = 86400, UsualSteps = 1440;
        (string? csv, string? plot) = (_csv.Read(line), _plot.Read(line));
        GasScenario scenario = Read(line.GetRequiredValue(_network), line.GetValue(_scenario));
        double duration = line.Positive(_duration, Quantity.Time) ?? scenario.Duration ?? Day;
        double step = line.Positive(_step, Quantity.Time) ?? scenario.TimeStep ?? Math.Min(duration, Day) / UsualSteps;
        double interval = line.Positive(_interval, Quantity.Time) ?? step;
        var history = new NetworkHistory(
            scenario with { CellLength = line.Positive(_cell, Quantity.Length) ?? scenario.CellLength });
        try
        {
            history.Record(duration, step, interval, stop);
        }
        finally
        {
            // What led up to a demand that cannot be met is worth seeing.
            if (csv is not null && history.Times.Count > 0)
            {
                await history.WriteCsvAsync(csv);
            }

            if (plot is not null && history.Times.Count > 1)
            {
                NetworkPlot.Save(plot, history);
            }
        }

        if (line.GetValue(_json))
        {
            line.Output.WriteJson(new
            {
                Duration = duration,
                TimeStep = Math.Min(step, interval),
                history.Run.Cells,
                history.Mass,
                Pressures = history.Pressures.Select(trace => trace.Summary),
                Flows = history.Flows.Select(trace => trace.Summary),
                history.Warnings,
            });
        }
        else
        {
            Print(line.Output, history, Math.Min(step, interval));
        }
    }

    private static GasScenario Read(string path, string? scenario) =>
        (path.EndsWith(".net", StringComparison.OrdinalIgnoreCase), scenario) switch
        {
            (true, not null) => MorgenFile.Read(path, scenario),
            (true, null) => throw new InputException("A .net file needs its demands: add --scenario FILE.ini."),
            (false, null) => GasNetworkFile.Read(path),
            _ => throw new InputException("--scenario goes only with a .net file."),
        };

    private static void Print(TextWriter output, NetworkHistory history, double step)
    {
        output.WriteLine($"Simulated {history.Run.Time:G6} s in steps of {step:G4} s, on {history.Run.Cells} cells.");
        PrintTable(output, "Pressure, bara", history.Pressures.OrderBy(trace => trace.Values.Min()), 1e5);
        PrintTable(output, "Flow, kg/s", history.Flows.OrderByDescending(trace => trace.Values.Max(Math.Abs)), 1);
        (double supplied, double delivered, double leaked, double packed, double imbalance) = history.Mass;
        output.WriteLine(
            $"Supplied {supplied:F1} kg, delivered {delivered:F1} kg, leaked {leaked:F1} kg. " +
            $"Line pack changed by {packed:F1} kg, which leaves {imbalance:G2} kg unaccounted for.");
        output.WriteWarnings(history.Warnings);
    }

    private static void PrintTable(TextWriter output, string title, IEnumerable<NetworkTrace> traces, double unit)
    {
        const int MostRows = 12;
        NetworkTrace[] all = [.. traces];
        Table table = new Table().AddColumns(title, "At the start", "Lowest", "Highest", "At the end");
        foreach ((string name, double start, double lowest, double highest, double end) in
            all.Take(MostRows).Select(trace => trace.Summary))
        {
            double[] values = [start, lowest, highest, end];
            table.AddRow([Markup.Escape(name), .. values.Select(value => $"{Math.Round(value / unit, 4) + 0.0:F4}")]);
        }

        output.WriteTable(table);
        if (all.Length > MostRows)
        {
            output.WriteLine($"--csv and --json have the other {all.Length - MostRows}.");
        }
    }
}
