using System.CommandLine;
using PipeLeak.Cli.Common;
using PipeLeak.Cli.Plots;
using PipeLeak.Files;
using PipeLeak.Files.Models;
using PipeLeak.Files.Units;
using PipeLeak.Hydraulics;
using PipeLeak.Hydraulics.Networks;
using PipeLeak.Hydraulics.Solver;
using Spectre.Console;

namespace PipeLeak.Cli.Wave;

/// <summary><c>pipeleak wave simulate</c>: a rig file in, traces and their extremes out.</summary>
internal sealed class WaveSimulateCommand : CommandWithExamples
{
    private readonly Argument<string> _rig = new("rig") { Description = "A rig file: a bench or a network." };

    private readonly Option<string> _duration =
        Flags.Text("--duration", "time", "How long to run. Default: eight crossings past the last event.");

    private readonly Option<string> _rate =
        Flags.Text("--rate", "frequency", "Samples a second in the output. Default: 2 kHz, or less for a long run.");

    private readonly Option<string> _step =
        Flags.Text("--time-step", "time", "The solver's step. Default: one that fits every pipe.");

    private readonly CsvOption _csv = new("Write the head at each gauge.");
    private readonly PlotOption _plot = new("Draw the head at each gauge.");
    private readonly Option<bool> _json = Flags.Json();

    public WaveSimulateCommand()
        : base(
            "simulate",
            "Simulate a shot, or any water hammer, from a rig file.",
            "wave simulate examples/wave/ko-sharp-leak.json --csv shot.csv --plot shot.png",
            "wave simulate examples/wave/plastic-loop.json --duration 20s --time-step 2ms")
    {
        Add(_rig);
        Add(_duration);
        Add(_rate);
        Add(_step);
        Add(_csv);
        Add(_plot);
        Add(_json);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult line, CancellationToken stop)
    {
        const double UsualRate = 2000, UsualMostSamples = 20_000;
        (string? csv, string? plot) = (_csv.Read(line), _plot.Read(line));
        (Network network, Rig? rig) = RigFile.ReadAny(line.GetRequiredValue(_rig));
        double duration = line.Positive(_duration, Quantity.Time) ?? WaterHammer.UsualDuration(network);
        double rate = line.Positive(_rate, Quantity.Frequency)
            ?? UsualRate / Math.Pow(10, Math.Max(0, Math.Ceiling(Math.Log10(duration * UsualRate / UsualMostSamples))));
        Transient run = WaterHammer.Simulate(network, duration, rate, line.Positive(_step, Quantity.Time), stop);
        if (csv is not null)
        {
            await WriteCsvAsync(csv, run);
        }

        if (plot is not null)
        {
            TransientPlot.Save(plot, run, rig);
        }

        if (line.GetValue(_json))
        {
            line.Output.WriteJson(
                new { Duration = duration, run.TimeStep, run.SampleRate, run.Junctions, run.Pipes, run.Warnings });
        }
        else
        {
            Print(line.Output, run, duration);
        }
    }

    private static async Task WriteCsvAsync(string path, Transient run)
    {
        (string, Func<int, object?>) Column(GaugeTrace trace) =>
            (run.Traces.Count == 1 ? "head_m" : $"{trace.Name}_head_m", i => Math.Round(trace.Heads[i], 6));

        var table = new CsvTable<int>([("time_s", i => i / run.SampleRate), .. run.Traces.Select(Column)]);
        await CsvOption.WriteAsync(path, table, Enumerable.Range(0, run.Traces[0].Heads.Length));
    }

    private static void Print(TextWriter output, Transient run, double duration)
    {
        output.WriteLine(
            $"Simulated {duration:G4} s in steps of {run.TimeStep * 1e3:G4} ms, on " +
            $"{run.Pipes.Sum(pipe => pipe.Reaches)} reaches. Fitting the grid changed crossing times by at most " +
            $"{run.Pipes.Max(pipe => Math.Abs(pipe.GridAdjustment)):0.00%}.");
        Table table = new Table().AddColumns("Junction", "Steady head, m", "Highest, m", "Lowest, m");
        foreach ((string name, double steady, double highest, double lowest) in run.Junctions)
        {
            table.AddRow(Markup.Escape(name), $"{steady:F2}", $"{highest:F2}", $"{lowest:F2}");
        }

        output.WriteTable(table);
        output.WriteWarnings(run.Warnings);
    }
}
