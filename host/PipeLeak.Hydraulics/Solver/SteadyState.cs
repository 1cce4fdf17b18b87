using MathNet.Numerics.LinearAlgebra;
using PipeLeak.Hydraulics.Networks;
using PipeLeak.Pipes;

namespace PipeLeak.Hydraulics.Solver;

/// <summary>
/// Heads and flows at time zero, by Newton's method on both at once (Todini and Pilati's gradient method).
/// It uses the loss laws of the transient, so that nothing rings before something happens.
/// </summary>
internal sealed class SteadyState
{
    private const int MostIterations = 200;
    private const double HeadTolerance = 1e-10, FlowTolerance = 1e-12; // m, m³/s

    // A link without flow or friction has no slope, and would make the matrix singular. In m per m³/s.
    private const double LeastSlope = 1e-5;

    private readonly IReadOnlyList<Junction> _junctions;
    private readonly Link[] _links;

    public SteadyState(Network network)
    {
        _junctions = network.Junctions;
        Dictionary<string, int> index = network.IndexJunctions();
        _links =
        [
            .. network.Pipes.Select(pipe =>
                new Link(index[pipe.From], index[pipe.To], pipe.Body.Resistance, pipe.Body.Area)),
            .. network.Valves.Where(valve => valve.AreaAt(0) > 0).Select(valve => new Link(
                index[valve.From], index[valve.To], ValveLink.Resistance(valve.AreaAt(0)), valve.AreaAt(0))),
        ];
        RequireReservoirs();
        double highest = _junctions.Max(junction => junction.Head) ?? 0;
        Heads = [.. _junctions.Select(junction => junction.Head ?? highest)];
        Flows = new double[_links.Length];
        for (int iteration = 0; !Improve(isFirst: iteration == 0); iteration++)
        {
            if (iteration == MostIterations)
            {
                throw new InputException(
                    "The network has no steady state. Look for pipes without friction between two reservoirs.");
            }
        }

        RequirePressure();
    }

    /// <summary>By junction, in m.</summary>
    public double[] Heads { get; }

    /// <summary>By pipe and then by open valve, in m³/s.</summary>
    public double[] Flows { get; }

    /// <summary>Takes one Newton step, or returns true if none is needed.</summary>
    private bool Improve(bool isFirst)
    {
        double[] surplus = [.. _junctions.Select(junction => -junction.DemandAt(0) - (junction.Leak?.Flow ?? 0))];
        double[] excess = new double[_links.Length], conductance = new double[_links.Length];
        foreach ((int i, Link link) in _links.Index())
        {
            // The first step takes its slopes at 1 m/s, since there is no flow yet.
            double flow = Flows[i], typical = isFirst ? link.Area : Math.Abs(flow);
            excess[i] = Heads[link.From] - Heads[link.To] - link.Resistance * flow * Math.Abs(flow);
            conductance[i] = 1 / Math.Max(LeastSlope, 2 * link.Resistance * typical);
            surplus[link.From] -= flow;
            surplus[link.To] += flow;
        }

        if (excess.All(head => Math.Abs(head) < HeadTolerance)
            && surplus.Index().All(flow => IsReservoir(flow.Index) || Math.Abs(flow.Item) < FlowTolerance))
        {
            return true;
        }

        Vector<double> rise = SolveRise(surplus, excess, conductance);
        foreach ((int i, Link link) in _links.Index())
        {
            Flows[i] += conductance[i] * (excess[i] + rise[link.From] - rise[link.To]);
        }

        for (int i = 0; i < Heads.Length; i++)
        {
            Heads[i] += IsReservoir(i) ? 0 : rise[i];
        }

        return false;
    }

    private Vector<double> SolveRise(double[] surplus, double[] excess, double[] conductance)
    {
        Matrix<double> matrix = Matrix<double>.Build.Dense(Heads.Length, Heads.Length);
        Vector<double> right = Vector<double>.Build.DenseOfArray(surplus);
        foreach ((int i, Link link) in _links.Index())
        {
            matrix[link.From, link.From] += conductance[i];
            matrix[link.To, link.To] += conductance[i];
            matrix[link.From, link.To] -= conductance[i];
            matrix[link.To, link.From] -= conductance[i];
            right[link.From] -= conductance[i] * excess[i];
            right[link.To] += conductance[i] * excess[i];
        }

        foreach (int reservoir in Enumerable.Range(0, Heads.Length).Where(IsReservoir))
        {
            matrix.ClearRow(reservoir);
            matrix.ClearColumn(reservoir);
            (matrix[reservoir, reservoir], right[reservoir]) = (1, 0);
        }

        return matrix.LU().Solve(right);
    }

    private bool IsReservoir(int junction) => _junctions[junction].Head is not null;

    private void RequireReservoirs()
    {
        HashSet<int> fed = [.. Enumerable.Range(0, _junctions.Count).Where(IsReservoir)];
        while (_links.FirstOrDefault(link => fed.Contains(link.From) != fed.Contains(link.To)) is { } frontier)
        {
            fed.UnionWith([frontier.From, frontier.To]);
        }

        if (_junctions.Where((_, i) => !fed.Contains(i)).FirstOrDefault() is { } cutOff)
        {
            throw new InputException(
                $"'{cutOff.Name}' has no open path to a reservoir at the start, so its head is unknown.");
        }
    }

    private void RequirePressure()
    {
        foreach ((Junction junction, double head) in _junctions.Zip(Heads))
        {
            double pressure = head - junction.Elevation;
            if (pressure <= (junction.Leak is null ? Water.VapourHead : 0))
            {
                throw new InputException(
                    $"'{junction.Name}' would start at a pressure head of {pressure:G4} m, " +
                    $"{(junction.Leak is null ? "where water boils" : "where nothing leaks out")}. " +
                    "Lower the flow or the elevation, or raise the reservoir's head.");
            }
        }
    }

    private sealed record Link(int From, int To, double Resistance, double Area);
}
