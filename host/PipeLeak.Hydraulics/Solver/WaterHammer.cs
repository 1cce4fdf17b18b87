using PipeLeak.Hydraulics.Networks;
using PipeLeak.Pipes;

namespace PipeLeak.Hydraulics.Solver;

/// <summary>Water hammer in a network, by the method of characteristics, from a steady start.</summary>
internal static class WaterHammer
{
    private const double MostSamples = 2e7, MostReaches = 1e6, MostUpdates = 1e12, MostSteps = 1e9;
    private const double NotableAdjustment = 0.01;

    /// <summary>Runs for a duration in s. Without a time step, one is chosen that fits the pipes.</summary>
    /// <exception cref="InputException">The network is impossible, or the run too large.</exception>
    public static Transient Simulate(
        Network network, double duration, double sampleRate, double? timeStep = null, CancellationToken stop = default)
    {
        Plausible.Check(network);
        double step = Require.Positive(timeStep ?? TimeGrid.ChooseStep(network));
        string[] names = [.. network.Gauges.Count > 0 ? network.Gauges : network.Junctions.Select(j => j.Name)];
        double samples = Math.Floor(Require.Positive(duration) * Require.Positive(sampleRate) + 1e-6) + 1;
        RequireAffordable(network, duration, step, samples * names.Length);

        var grid = new NetworkGrid(network, step);
        double[] steady = [.. grid.Junctions.Select(junction => junction.Head)];
        Dictionary<string, int> index = network.IndexJunctions();
        Recorder[] recorders = [.. names.Select(name => new Recorder(grid.Junctions[index[name]], (int)samples))];
        for (long i = 1, steps = (long)Math.Ceiling(duration / step); i <= steps; i++)
        {
            stop.ThrowIfCancellationRequested();
            grid.StepTo(i * step);
            foreach (Recorder recorder in recorders)
            {
                recorder.Record(i * step * sampleRate, step * sampleRate);
            }
        }

        if (!grid.Junctions.All(junction => double.IsFinite(junction.Highest - junction.Lowest)))
        {
            throw new InputException("The heads grew beyond any number. Check the flows and areas for wrong units.");
        }

        PipeEnvelope[] pipes = [.. network.Pipes.Zip(grid.Pipes, (pipe, state) => Envelope(pipe, state, step))];
        return new Transient(
            step,
            sampleRate,
            [.. names.Zip(recorders, (name, recorder) => new GaugeTrace(name, recorder.Heads))],
            [.. grid.Junctions.Select((junction, i) =>
                new JunctionEnvelope(network.Junctions[i].Name, steady[i], junction.Highest, junction.Lowest))],
            pipes,
            [.. pipes.SelectMany(pipe => Warnings(pipe, network.Physics))]);
    }

    /// <summary>Long enough, in s, for a wave to cross every pipe eight times after the last event.</summary>
    public static double UsualDuration(Network network)
    {
        static double End(IReadOnlyList<CurvePoint> curve, double otherwise = 0) =>
            curve.Count > 0 ? curve[^1].Time : otherwise;

        return 8 * network.Pipes.Sum(pipe => pipe.Body.CrossingTime) + network.Junctions
            .Select(junction => Math.Max(
                End(junction.DemandCurve),
                junction.Generator?.Injection is { } shot ? shot.Start + End(shot.Curve, shot.RiseTime) : 0))
            .Concat(network.Valves.Select(valve => End(valve.Curve)))
            .Max();
    }

    private static void RequireAffordable(Network network, double duration, double step, double samples)
    {
        double reaches = network.Pipes.Sum(pipe => Math.Max(1, pipe.Body.CrossingTime / step)), steps = duration / step;
        if (samples > MostSamples)
        {
            throw new InputException(
                $"The output would hold {samples:G3} samples, over {MostSamples:G3}. Lower the duration or the rate.");
        }

        if (reaches > MostReaches || steps > MostSteps || reaches * steps > MostUpdates)
        {
            throw new InputException(
                $"{steps:G3} steps on {reaches:G3} reaches are too many. Lower the duration or raise the time step.");
        }
    }

    private static PipeEnvelope Envelope(NetworkPipe pipe, PipeGrid grid, double step) => new(
        pipe.From,
        pipe.To,
        pipe.Body.Speed,
        grid.Reaches,
        Math.Round(TimeGrid.Adjustment(pipe.Body, step), 9) + 0.0, // adding zero clears a negative zero
        grid.HighestPressure * Water.PascalsPerMetre,
        grid.LowestPressure * Water.PascalsPerMetre,
        pipe.Body.Rating);

    private static IEnumerable<string> Warnings(PipeEnvelope pipe, Physics physics)
    {
        string name = $"The pipe from '{pipe.From}' to '{pipe.To}'";
        if (Math.Abs(pipe.GridAdjustment) > NotableAdjustment)
        {
            yield return $"{name} had its crossing time changed by {pipe.GridAdjustment:+0.0%;-0.0%} to fit the " +
                "grid. A shorter time step fits better.";
        }

        if (pipe.HighestPressure > pipe.Rating)
        {
            yield return $"{name} reaches {pipe.HighestPressure / 1e3:F0} kPa, over its rating of " +
                $"{pipe.Rating / 1e3:F0} kPa.";
        }

        if (pipe.LowestPressure < (Water.VapourHead + 0.1) * Water.PascalsPerMetre)
        {
            yield return GasPocket.Fraction(physics) > 0
                ? $"{name} cavitates. Peaks after the first collapse are less certain."
                : $"{name} falls to the vapour pressure, so what follows is not physical. Set physics.cavitation.";
        }
    }

    /// <summary>Resamples a junction's head, straight between steps.</summary>
    private sealed class Recorder(JunctionBoundary junction, int samples)
    {
        private double _before = junction.Head;
        private int _next;

        public double[] Heads { get; } = new double[samples];

        /// <summary>Takes the time now and the step, both counted in samples.</summary>
        public void Record(double now, double step)
        {
            for (; _next < Heads.Length && _next <= now + 1e-5; _next++)
            {
                Heads[_next] = double.Lerp(junction.Head, _before, Math.Max(0, now - _next) / step);
            }

            _before = junction.Head;
        }
    }
}
