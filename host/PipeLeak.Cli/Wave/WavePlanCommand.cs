using System.CommandLine;
using PipeLeak.Cli.Common;
using PipeLeak.Files.Models;
using PipeLeak.Files.Units;
using PipeLeak.Hydraulics;
using PipeLeak.Hydraulics.Networks;
using PipeLeak.Hydraulics.Shots;
using PipeLeak.Hydraulics.Solver;

namespace PipeLeak.Cli.Wave;

/// <summary><c>pipeleak wave plan</c>: whether a shot is safe for the pipe, and what it would reveal.</summary>
internal sealed class WavePlanCommand : CommandWithExamples
{
    private readonly Argument<string> _rig = new("rig") { Description = "A rig file: a bench or a network." };
    private readonly Option<string> _noise = Flags.Text("--noise", "head", "The gauge's RMS noise. Default: 0.01 m.");
    private readonly Option<string> _rate = Flags.Text("--rate", "frequency", "The gauge's rate. Default: 2 kHz.");
    private readonly Option<bool> _json = Flags.Json();

    public WavePlanCommand()
        : base(
            "plan",
            "Compare a shot's peak pressure with the pipe's rating, and find the smallest leak it would reveal.",
            "wave plan examples/wave/ko-sharp-tight.json",
            "wave plan rig.json --noise 0.2kPa --rate 1kHz")
    {
        Add(_rig);
        Add(_noise);
        Add(_rate);
        Add(_json);
        SetAction((line, stop) => Task.Run(() => Run(line, stop), stop));
    }

    private void Run(ParseResult line, CancellationToken stop)
    {
        double noise = line.Positive(_noise, Quantity.Head) ?? 0.01;
        double rate = line.Positive(_rate, Quantity.Frequency) ?? 2000;
        (Network network, Rig? rig) = RigFile.ReadAny(line.GetRequiredValue(_rig));

        // A leak damps the shot, and the pipe may turn out to have none.
        network = rig is null ? network : (rig with { Leaks = [] }).ToNetwork();

        // Later swings can outgrow the first, so this runs longer than a simulation would.
        double duration = 4 * WaterHammer.UsualDuration(network);
        Transient run = WaterHammer.Simulate(network, duration, 1 / duration, stop: stop);
        PipeEnvelope worst = run.Pipes.MaxBy(pipe => (pipe.HighestPressure / pipe.Rating, pipe.HighestPressure))!;
        var plan = new Plan(
            run.Pipes.Max(pipe => pipe.HighestPressure),
            run.Pipes.Min(pipe => pipe.LowestPressure),
            worst.Rating,
            worst.HighestPressure / worst.Rating,
            worst.HighestPressure > worst.Rating ? false : run.Pipes.All(pipe => pipe.Rating > 0) ? true : null,
            rig is null ? null : ShotLocator.SmallestLeak(rig, noise, rate),
            run.Warnings);
        if (line.GetValue(_json))
        {
            line.Output.WriteJson(plan);
            return;
        }

        PrintPressure(line.Output, plan);
        line.Output.WriteLine(
            plan.SmallestLeak is { } flow
                ? $"Smallest leak {flow * 6e4:G2} L/min, with {noise:G3} m of noise at {rate:G6} Hz"
                : $"Smallest leak unknown: {(rig is null ? "it needs a bench rig" : "the shot is too weak or slow")}");
        line.Output.WriteWarnings(plan.Warnings);
    }

    private static void PrintPressure(TextWriter output, Plan plan)
    {
        output.WriteLine(
            $"Simulated gauge pressure from {plan.LowestPressure / 1e3:F0} to a peak of " +
            $"{plan.PeakPressure / 1e3:F0} kPa");
        output.WriteLine(plan.WithinRating is { } within
            ? $"{(within ? "Within" : "OVER")} the rating: {plan.ShareOfRating:0%} of {plan.Rating / 1e3:F0} kPa"
            : "Not checked against a rating: give every pipe one in the rig file");
    }

    /// <summary>Pressures are gauge, in Pa. The rating is that of the pipe which comes nearest to its own.</summary>
    private sealed record Plan(
        double PeakPressure,
        double LowestPressure,
        double? Rating,
        double? ShareOfRating,
        bool? WithinRating,
        double? SmallestLeak,
        IReadOnlyList<string> Warnings);
}
