using MathNet.Numerics.Distributions;
using PipeLeak.Gas.Transient;
using PipeLeak.Gas.Watch;

namespace PipeLeak.Simulation;

/// <summary>40 km of 500 mm line at 50 bar, solved as a network and read each minute by imperfect meters.</summary>
/// <param name="LeakAt">In m from the inlet.</param>
/// <param name="LeakFlow">In kg/s.</param>
/// <param name="LeakStart">In s.</param>
internal sealed record MeteredGasLine(double LeakAt, double LeakFlow, double LeakStart)
{
    public const double Length = 40_000, Diameter = 0.5, MeanFlow = 50;
    public const double Gravity = 0.6, Temperature = 288, Compressibility = 0.9;
    private const double SoundSpeed = 352.1, Interval = 60, MeterBias = 1.004;

    /// <summary>How far the demand swings each way every six hours, as a share of its mean.</summary>
    public double Swing { get; init; } = 0.15;

    /// <summary>From time 0, with noise of 300 Pa on the pressures and 0.2% on the flows.</summary>
    public LineReading[] Read(double duration, Random random)
    {
        double[] times = [.. Enumerable.Range(0, (int)(duration / Interval) + 1).Select(step => step * Interval)];
        var demand = new Schedule(
            times.Select(time => (time, MeanFlow * (1 + (Swing * Math.Sin(Math.Tau * time / 21_600))))));
        var simulation = new GasSimulation(
            new GasNetwork(
                SoundSpeed,
                [new("inlet") { Pressure = 50e5 }, new("outlet") { Demand = demand }],
                [new("line", "inlet", "outlet", Length, Diameter, GasFriction.Fixed(0.011))])
            {
                Leaks = [new("line", LeakAt) { Flow = Schedule.Step(LeakStart, 0, LeakFlow) }],
            },
            cellLength: 1000);
        return [.. times.Select(time =>
        {
            if (time > 0)
            {
                simulation.AdvanceTo(time, timeStep: 10);
            }

            return new LineReading(
                time,
                Normal.Sample(random, simulation.Pressure("inlet"), 300),
                Normal.Sample(random, simulation.Pressure("outlet"), 300),
                simulation.Supply("inlet") * Normal.Sample(random, MeterBias, 0.002),
                demand.At(time) * Normal.Sample(random, 1, 0.002));
        })];
    }
}
