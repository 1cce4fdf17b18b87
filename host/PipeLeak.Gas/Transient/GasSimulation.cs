using PipeLeak.Pipes;

namespace PipeLeak.Gas.Transient;

/// <summary>A gas network in time, by Cho et al.'s implicit staggered finite volumes.</summary>
/// <remarks>Pressures are absolute, in Pa; flows are in kg/s, masses in kg, and times in seconds.</remarks>
/// <example><code>
/// var run = new GasSimulation(new GasNetwork(
///     350,
///     [new("in") { Pressure = 50e5 }, new("out") { Demand = 20 }],
///     [new("line", "in", "out", 40e3, 0.5, GasFriction.Fixed(0.01))])
///     { Leaks = [new("line", 12e3) { Flow = Schedule.Step(600, 0, 0.4) }] });
/// run.AdvanceTo(3600, timeStep: 10);
/// (double inflow, double outlet) = (run.Supply("in"), run.Pressure("out"));
/// </code></example>
public sealed class GasSimulation
{
    private const double ShortestStep = 1e-3;

    private readonly Grid _grid;
    private readonly Stepper _stepper;
    private readonly Dictionary<string, LinkBranch> _links;
    private readonly int[] _held;
    private readonly double[] _supplies;

    /// <summary>Starts at time zero, in the steady state of the schedules' values then.</summary>
    /// <param name="network">What to simulate.</param>
    /// <param name="cellLength">The longest cell in metres. By default a fortieth of the longest pipe.</param>
    /// <exception cref="InputException">The network is malformed, or cannot meet its demands.</exception>
    public GasSimulation(GasNetwork network, double? cellLength = null)
    {
        _grid = new Grid(network, cellLength ?? network.Pipes.Select(pipe => pipe.Length).DefaultIfEmpty().Max() / 40);
        _stepper = new Stepper(_grid);
        _links = _grid.Links.ToDictionary(branch => branch.Link.Name);
        _held = [.. _grid.Numbers.Values.Where(i => network.Junctions[i].Pressure is not null)];
        _supplies = new double[_grid.Junctions.Count];
        Settle();
        Account(0);
    }

    /// <summary>How far the simulation has come.</summary>
    public double Time { get; private set; }

    /// <summary>The gas now in the pipes.</summary>
    public double LinePack => _grid.Reaches.Sum(reach => reach.Mass);

    /// <summary>The net mass that has entered where pressures are held.</summary>
    public double Supplied { get; private set; }

    /// <summary>The net mass that the demands have drawn.</summary>
    public double Delivered { get; private set; }

    /// <summary>The mass that the leaks have lost.</summary>
    public double Leaked { get; private set; }

    internal int Cells => _grid.Reaches.Sum(reach => reach.Cells);

    /// <summary>The pressure at a junction.</summary>
    public double Pressure(string junction) => _stepper.Pressures[Find(_grid.Numbers, junction, "junction")];

    /// <summary>The pressure at a distance in metres along a pipe.</summary>
    public double Pressure(string pipe, double distance) => Locate(pipe, ref distance).PressureAt(distance);

    /// <summary>The flow into the network at a junction: negative at a demand.</summary>
    public double Supply(string junction) => _supplies[Find(_grid.Numbers, junction, "junction")];

    /// <summary>The flow through a valve, regulator or compressor.</summary>
    public double Flow(string link) => Find(_links, link, "link").Inflow;

    /// <summary>The flow at a distance in metres along a pipe. At a leak, it is that on the near side.</summary>
    public double Flow(string pipe, double distance) => Locate(pipe, ref distance).FlowAt(distance);

    /// <summary>The flow of a leak, by its place in the network's list.</summary>
    public double LeakFlow(int index) => _grid.Leaks[index].Inflow;

    /// <summary>Moves on to a later time, in equal steps no longer than <paramref name="timeStep"/>.</summary>
    /// <exception cref="InputException">A demand cannot be met. The message names the junction and time.</exception>
    public void AdvanceTo(double time, double timeStep, CancellationToken stop = default)
    {
        if (!(time >= Time && double.IsFinite(time) && timeStep > 0 && double.IsFinite(timeStep)))
        {
            throw new ArgumentOutOfRangeException(
                nameof(time), $"Need a time from {Time} s on and a step above zero, not {time} s and {timeStep} s.");
        }

        double start = Time, steps = Math.Max(1, Math.Ceiling((time - start) / timeStep - 1e-9));
        for (long i = 1; Time < time; i++)
        {
            StepTo(i >= steps ? time : start + (time - start) * i / steps, stop);
        }
    }

    private static T Find<T>(Dictionary<string, T> parts, string name, string kind) =>
        parts.TryGetValue(name, out T? part) ? part : throw new InputException($"No {kind} is named '{name}'.");

    private Reach Locate(string pipe, ref double distance)
    {
        double asked = distance;
        foreach (Reach reach in Find(_grid.Pipes, pipe, "pipe"))
        {
            if (distance >= 0 && distance <= reach.Length + 1e-6)
            {
                return reach;
            }

            distance -= reach.Length;
        }

        throw new InputException($"{asked} m is not within pipe '{pipe}'.");
    }

    private void StepTo(double time, CancellationToken stop)
    {
        stop.ThrowIfCancellationRequested();
        double step = time - Time;
        if (_stepper.TryStep(time, step, extrapolate: true))
        {
            Time = time;
            Account(step);
            return;
        }

        StepTo(step > ShortestStep ? Time + step / 2 : throw Failure($"At {Time:0.#} s"), stop);
        StepTo(time, stop);
    }

    /// <summary>Lets gas at rest settle in ever longer steps, which also finds the state of every link.</summary>
    private void Settle()
    {
        const double LongestStep = 1e6, Settled = 1e-10;
        const int MostSteps = 400;
        double step = 100;
        for (int i = 0; i < MostSteps && step > ShortestStep; i++)
        {
            double[] before = [.. _stepper.Pressures];
            if (!_stepper.TryStep(0, step, extrapolate: false))
            {
                step /= 20;
            }
            else if (step < LongestStep)
            {
                step = Math.Min(10 * step, LongestStep);
            }
            else if (before.Zip(_stepper.Pressures).All(pair => Math.Abs(pair.Second / pair.First - 1) < Settled))
            {
                return;
            }
        }

        throw Failure("In the steady state at 0 s");
    }

    private void Account(double step)
    {
        for (int i = 0; i < _supplies.Length; i++)
        {
            _supplies[i] = 0 - _stepper.Demands[i];
        }

        foreach (Branch branch in _grid.Branches)
        {
            _supplies[branch.From] += _grid.Junctions[branch.From].Pressure is null ? 0 : branch.Inflow;
            _supplies[branch.To] -= _grid.Junctions[branch.To].Pressure is null ? 0 : branch.Outflow;
        }

        Supplied += step * _held.Sum(i => _supplies[i]);
        Delivered += step * _stepper.Demands.Sum();
        Leaked += step * _grid.Leaks.Sum(leak => leak.Inflow);
    }

    private InputException Failure(string when)
    {
        (int junction, double share) = _stepper.Weakest;
        return new(share < 0.5
            ? $"{when} the network cannot meet the demand: the pressure at '{_grid.Junctions[junction].Name}' falls " +
                "to zero. Lower the demand, or raise the supply pressure."
            : $"{when} the solver found no solution. Look for regulators or compressors that work against each other.");
    }
}
