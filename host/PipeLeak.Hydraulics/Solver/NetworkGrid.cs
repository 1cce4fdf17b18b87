using PipeLeak.Hydraulics.Networks;

namespace PipeLeak.Hydraulics.Solver;

/// <summary>A network during a run. It holds only the present, and steps without allocating.</summary>
internal sealed class NetworkGrid
{
    private const int MostSweeps = 100;
    private const double SweepTolerance = 1e-10;

    private readonly List<ValveLink> _valves = [];
    private readonly List<Vessel> _vessels = [];

    public NetworkGrid(Network network, double step)
    {
        var steady = new SteadyState(network);
        Dictionary<string, int> index = network.IndexJunctions();
        PipeEnd EndAt(string name) => new(network.Junctions[index[name]].Elevation, steady.Heads[index[name]]);
        Pipes = [.. network.Pipes.Select((pipe, i) =>
            new PipeGrid(pipe.Body, network.Physics, step, steady.Flows[i], EndAt(pipe.From), EndAt(pipe.To)))];

        ILookup<string, (PipeGrid, int)> ends = network.Pipes.Zip(Pipes)
            .SelectMany(pipe => new (string Junction, PipeGrid Grid, int End)[]
                { (pipe.First.From, pipe.Second, 0), (pipe.First.To, pipe.Second, pipe.Second.Reaches) })
            .ToLookup(end => end.Junction, end => (end.Grid, end.End));
        Junctions = [.. network.Junctions.Select((junction, i) =>
            new JunctionBoundary(junction, steady.Heads[i], [.. ends[junction.Name]]))];

        int link = Pipes.Length;
        foreach (Valve valve in network.Valves)
        {
            double flow = valve.AreaAt(0) > 0 ? steady.Flows[link++] : 0;
            _valves.Add(new ValveLink(Junctions[index[valve.From]], Junctions[index[valve.To]], valve.AreaAt, flow));
        }

        foreach ((Junction junction, JunctionBoundary boundary) in network.Junctions.Zip(Junctions))
        {
            if (junction.Generator is { Injection: { ValveArea: { } area } injection } generator)
            {
                _vessels.Add(new Vessel(generator.Head, junction.Elevation, injection.GasVolume, step));
                _valves.Add(new ValveLink(_vessels[^1], boundary, time => area * injection.ShareAt(time), 0));
            }
        }
    }

    public PipeGrid[] Pipes { get; }

    public JunctionBoundary[] Junctions { get; }

    /// <summary>Takes the step that ends at <paramref name="time"/>.</summary>
    public void StepTo(double time)
    {
        Array.ForEach(Pipes, pipe => pipe.Advance());
        foreach (JunctionBoundary junction in Junctions)
        {
            junction.Gather(time);
        }

        BalanceValves(time);
        _vessels.ForEach(vessel => vessel.Settle());
        Array.ForEach(Junctions, junction => junction.Settle());
        Array.ForEach(Pipes, pipe => pipe.Settle());
    }

    // Valves that share a junction depend on each other, so they take turns until none changes.
    private void BalanceValves(double time)
    {
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            double change = 0;
            foreach (ValveLink valve in _valves)
            {
                change += valve.Balance(time);
            }

            if (_valves.Count == 1 || change < SweepTolerance)
            {
                return;
            }
        }
    }
}
