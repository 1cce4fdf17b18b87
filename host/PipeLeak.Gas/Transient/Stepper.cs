namespace PipeLeak.Gas.Transient;

/// <summary>One backward-Euler step by Newton's method, which keeps its factors while they still converge.</summary>
/// <remarks>The mass balances are linear, so a whole iteration meets them to rounding, on old factors too.</remarks>
internal sealed class Stepper
{
    private const int MostIterations = 50;
    private const double Tolerance = 1e-8, SlowestContraction = 0.3;

    private readonly Grid _grid;
    private readonly JunctionMatrix _matrix;
    private readonly double[] _old, _surplus, _changes;

    // Zero when there are no factors to keep, and no trend to carry on.
    private double _lastStep;

    public Stepper(Grid grid)
    {
        _grid = grid;
        Pressures = grid.Fill();
        _old = [.. Pressures];
        (_surplus, _changes) = (new double[_old.Length], new double[_old.Length]);
        Demands = new double[_old.Length];
        _matrix = new([.. grid.Junctions.Select(junction => junction.Pressure is not null)], grid.Branches);
    }

    public double[] Pressures { get; }

    public double[] Demands { get; }

    /// <summary>The junction that had lost most of its pressure when a step last failed, and the share left.</summary>
    public (int Junction, double Share) Weakest { get; private set; }

    /// <summary>Steps to the given time, or leaves everything as it was.</summary>
    public bool TryStep(double time, double step, bool extrapolate)
    {
        bool alike = Math.Abs(step - _lastStep) < 1e-9 * step;
        Begin(time, alike ? _lastStep : step, alike && extrapolate ? 1 : 0);
        if (Converge(time, stale: !alike))
        {
            _lastStep = alike ? _lastStep : step;
            return true;
        }

        Weakest = Pressures.Select((pressure, i) => (i, Share: pressure / _old[i])).MinBy(entry => entry.Share);
        _old.CopyTo(Pressures, 0);
        Array.ForEach(_grid.Branches, branch => branch.Undo());
        _lastStep = 0;
        return false;
    }

    private void Begin(double time, double step, double trend)
    {
        for (int i = 0; i < Pressures.Length; i++)
        {
            GasJunction junction = _grid.Junctions[i];
            double rise = Pressures[i] - _old[i];
            _old[i] = Pressures[i];
            Branch.Move(ref Pressures[i], trend * rise);
            Pressures[i] = junction.Pressure?.At(time) ?? Pressures[i];
            Demands[i] = junction.Demand?.At(time) ?? 0;
        }

        foreach (Branch branch in _grid.Branches)
        {
            branch.Begin(step, trend);
        }
    }

    private bool Converge(double time, bool stale)
    {
        double previous = double.PositiveInfinity;
        stale |= Switch(time);
        for (int i = 0; i < MostIterations; i++)
        {
            if ((stale && !TryLinearise(time)) || Iterate(time) is not (>= 0 and < double.MaxValue and double error))
            {
                return false;
            }

            bool switched = Switch(time);
            if (error < Tolerance && !switched)
            {
                return true;
            }

            stale = switched || error > SlowestContraction * previous || error > 0.1;
            previous = error;
        }

        return false;
    }

    private bool Switch(double time)
    {
        bool switched = false;
        foreach (LinkBranch link in _grid.Links)
        {
            switched |= link.Switch(Pressures, time);
        }

        return switched;
    }

    private bool TryLinearise(double time)
    {
        _matrix.Clear();
        foreach (Branch branch in _grid.Branches)
        {
            branch.Linearise(Pressures, time, _matrix);
        }

        return _matrix.TryFactorise();
    }

    /// <summary>Corrects the state once, and returns how wrong it was as a share of the pressure.</summary>
    private double Iterate(double time)
    {
        for (int i = 0; i < _surplus.Length; i++)
        {
            _surplus[i] = -Demands[i];
        }

        double error = 0;
        foreach (Branch branch in _grid.Branches)
        {
            error = Math.Max(error, branch.Balance(Pressures, time, _surplus));
        }

        _matrix.Solve(_surplus, _changes);
        for (int i = 0; i < _changes.Length; i++)
        {
            error = Math.Max(error, Math.Abs(_changes[i]) / Pressures[i]);
            Branch.Move(ref Pressures[i], _changes[i]);
        }

        foreach (Branch branch in _grid.Branches)
        {
            error = branch.Correct(Pressures, _changes) ? error : Math.Max(error, 1);
        }

        return error;
    }
}
