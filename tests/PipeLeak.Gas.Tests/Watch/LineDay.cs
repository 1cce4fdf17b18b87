using MathNet.Numerics.Distributions;
using PipeLeak.Gas.Transient;
using PipeLeak.Gas.Watch;

namespace PipeLeak.Gas.Tests.Watch;

/// <summary>A day of swinging demand, from the network solver, which shares no code with the watch.</summary>
internal sealed record LineDay
{
    public const double Hour = 3600, Quiet = 8 * Hour, Friction = 0.011, Bias = 0.006;

    public WatchedLine Line { get; init; } = new(80e3, 0.6, 350);

    public double Flow { get; init; } = 70;

    public double Step { get; init; } = 60;

    public double Leak { get; init; } // kg/s

    public double Place { get; init; } = 0.37;

    public double Start { get; init; } = 12.3 * Hour;

    public double Growth { get; init; } // s

    public static LineReading[] Measure(LineReading[] truth, int seed)
    {
        var noise = new Normal(0, 1, new Random(seed));
        return [.. truth.Select(exact => new LineReading(
            exact.Time,
            exact.InletPressure + 500 * noise.Sample(),
            exact.OutletPressure + 500 * noise.Sample(),
            exact.InletFlow * (1 + Bias / 2 + 0.002 * noise.Sample()),
            exact.OutletFlow * (1 - Bias / 2 + 0.002 * noise.Sample())))];
    }

    public LineReading[] Truth()
    {
        static Schedule Through(Func<double, double> valueAtHour) =>
            new(Enumerable.Range(0, 24 * 12 + 1).Select(i => (i * 300.0, valueAtHour(i / 12.0))));
        static double Customer(double hour) => Math.Clamp((hour - 10) * 6, 0, 1) - Math.Clamp((hour - 17) * 6, 0, 1);
        GasJunction[] ends =
        [
            new("in") { Pressure = Through(hour => 60e5 * (1 + 0.01 * Math.Sin(hour / 2))) },
            new("out") { Demand = Through(hour => Flow * (1 + 0.15 * Math.Sin(0.8 * hour) + 0.08 * Customer(hour))) },
        ];
        GasPipe pipe = new("line", "in", "out", Line.Length, Line.Diameter, GasFriction.Fixed(Friction));
        var run = new GasSimulation(new GasNetwork(Line.SoundSpeed, ends, [pipe])
        {
            Leaks = [new("line", Place * Line.Length) { Flow = new Schedule((Start, 0), (Start + Growth, Leak)) }],
        });
        return [.. Enumerable.Range(0, (int)(24 * Hour / Step) + 1).Select(row =>
        {
            run.AdvanceTo(row * Step, timeStep: 10);
            return new LineReading(
                run.Time, run.Pressure("in"), run.Pressure("out"), run.Supply("in"), -run.Supply("out"));
        })];
    }
}
