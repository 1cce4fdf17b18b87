using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using PipeLeak.Files;
using PipeLeak.Service.Findings;
using PipeLeak.Service.GasLines;
using PipeLeak.Simulation;

namespace PipeLeak.Cli.Demo;

/// <summary>The scene <c>gas</c>: the service watches a simulated line's readings, in which a leak opens.</summary>
internal sealed class GasDemo(Random random)
{
    public const double Duration = 14 * 3600; // s

    private const string LineId = "demo";
    private const double Calibration = 8 * 3600; // s

    private static readonly DateTimeOffset Start = new(2025, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly MeteredGasLine _truth = new(
        MeteredGasLine.Length * double.Lerp(0.15, 0.85, random.NextDouble()),
        MeteredGasLine.MeanFlow * double.Lerp(0.01, 0.03, random.NextDouble()),
        Calibration + (60 * random.Next(60, 150)));

    private DateTimeOffset OpenedAt => Start.AddSeconds(_truth.LeakStart);

    public Task<GasOutcome> RunAsync(CancellationToken cancellation) =>
        DemoRig.WithServiceAsync(TimeProvider.System, WatchAsync, cancellation);

    /// <summary>The line as the service is told of it, if its readings begin at a given time.</summary>
    public static LineDescription Told(DateTimeOffset start) => new(
        MeteredGasLine.Length,
        MeteredGasLine.Diameter,
        new LineGas(MeteredGasLine.Gravity, MeteredGasLine.Temperature, MeteredGasLine.Compressibility),
        new QuietPeriod(start, start.AddSeconds(Calibration)));

    public EndReading[] Read(DateTimeOffset start, double seconds) =>
    [
        .. _truth.Read(seconds, random).Select(at => new EndReading(
            start.AddSeconds(at.Time), at.InletPressure, at.OutletPressure, at.InletFlow, at.OutletFlow)),
    ];

    public JsonObject ToJson(GasOutcome outcome)
    {
        JsonObject json = JsonSerializer.SerializeToNode(outcome, Json.Options)!.AsObject();
        json["simulated"] = JsonSerializer.SerializeToNode(
            new { DistanceFromA = _truth.LeakAt, MassFlow = _truth.LeakFlow, OpenedAt }, Json.Options);
        return json;
    }

    public void Print(TextWriter output, GasOutcome outcome)
    {
        output.WriteLine(
            $"Simulated data: {Duration / 3600:F0} h of readings from both ends of {MeteredGasLine.Length / 1e3:F0} " +
            $"km of gas line, while demand swings by {_truth.Swing * 100:F0}%.");
        output.WriteLine();
        output.WriteLine(string.Join(Environment.NewLine, outcome.Watch.Warnings.Prepend(outcome.Watch.Reason)));
        output.WriteLine();
        output.WriteLine($"True:  {Describe(_truth.LeakAt, _truth.LeakFlow)}, from {OpenedAt:HH:mm}.");
        foreach (Finding found in outcome.Findings)
        {
            output.WriteLine(
                $"Found: {Describe(found.DistanceFromA, found.MassFlow)}, alarm at {found.FirstHeardAt:HH:mm}.");
            output.WriteLine(
                $"       The position's 95% interval is {found.Low / 1e3:F2} to {found.High / 1e3:F2} km.");
            if (_truth.LeakAt < found.Low || _truth.LeakAt > found.High)
            {
                output.WriteLine("       The true position lies outside it, as it does for about 1 seed in 20.");
            }
        }
    }

    private static string Describe(double distance, double? flow) =>
        $"{distance / 1e3:F2} km from the inlet, losing {flow:F3} kg/s";

    private async Task<GasOutcome> WatchAsync(IServiceProvider service, CancellationToken cancellation)
    {
        GasLineStore lines = service.GetRequiredService<GasLineStore>();
        await lines.SetAsync(LineId, Told(Start));
        await service.GetRequiredService<ReadingStore>().AddAsync(LineId, new ReadingBatch(Read(Start, Duration)));

        KnownLine line = await DemoRig.UntilAsync(
            () => lines.GetAsync(LineId), known => known.Watch?.AsOf is not null, cancellation);
        return new GasOutcome(line.Watch!, await service.GetRequiredService<FindingStore>().ListAsync(new()));
    }
}

/// <summary>What the service made of the line, as its API gives it.</summary>
internal sealed record GasOutcome(LineStatus Watch, IReadOnlyList<Finding> Findings);
