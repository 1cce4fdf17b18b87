namespace PipeLeak.Gas.Watch;

/// <summary>
/// Isothermal flow in one line whose end pressures are given: Cho et al.'s staggered finite volumes, with momentum
/// written in p² so that the steady state is exact, and one linearised, nearly centred implicit step at a time.
/// </summary>
internal sealed class LineModel
{
    private const int Cells = 20;
    private const double Theta = 0.52; // just past Crank-Nicolson, so that sensor noise does not ring

    private readonly double[] _pressure = new double[Cells + 1], _change = new double[Cells + 1];
    private readonly double[] _leak = new double[Cells + 1], _sweep = new double[Cells + 1];
    private readonly double[] _flow = new double[Cells], _free = new double[Cells], _gain = new double[Cells];
    private readonly double _resistance, _storage, _inertia; // of one cell

    /// <summary>Starts in steady flow. A leak's place is a share of the length.</summary>
    public LineModel(WatchedLine line, double friction, double pack, double leakPlace, double inlet, double outlet)
    {
        _resistance = friction * line.Resistance / Cells;
        _storage = pack * line.Capacity / Cells;
        _inertia = line.Length / Cells / line.Area;
        double drop = (inlet * inlet - outlet * outlet) / Cells;
        Array.Fill(_flow, Math.Sign(drop) * Math.Sqrt(Math.Abs(drop) / _resistance));
        for (int i = 0; i <= Cells; i++)
        {
            _pressure[i] = Math.Sqrt(inlet * inlet - i * drop);
        }

        int node = Math.Clamp((int)(leakPlace * Cells), 0, Cells - 1);
        _leak[node + 1] = leakPlace * Cells - node;
        _leak[node] = 1 - _leak[node + 1];
    }

    /// <summary>Moves on to new end pressures, and returns the mean end flows on the way, in kg/s.</summary>
    public (double Inlet, double Outlet) Advance(double step, double inlet, double outlet, double leak)
    {
        Linearise(step);
        double storage = _storage / step;
        (_change[0], _change[Cells]) = (inlet - _pressure[0], outlet - _pressure[Cells]);
        SolveChanges(storage, leak);
        (double, double) ends = (
            MeanFlow(0) + storage / 2 * _change[0] + leak * _leak[0],
            MeanFlow(Cells - 1) - storage / 2 * _change[Cells] - leak * _leak[Cells]);
        for (int j = 0; j < Cells; j++)
        {
            _flow[j] += (MeanFlow(j) - _flow[j]) / Theta;
        }

        for (int i = 0; i <= Cells; i++)
        {
            _pressure[i] += _change[i];
        }

        return ends;
    }

    private double MeanFlow(int j) =>
        _free[j] + _gain[j] * (_pressure[j] * _change[j] - _pressure[j + 1] * _change[j + 1]);

    private void Linearise(double step)
    {
        for (int j = 0; j < Cells; j++)
        {
            double sum = _pressure[j] + _pressure[j + 1], drag = _resistance * Math.Abs(_flow[j]);
            double mobility = Theta / (_inertia * sum / step + 2 * Theta * drag);
            _free[j] = _flow[j] + mobility * (sum * (_pressure[j] - _pressure[j + 1]) - drag * _flow[j]);
            _gain[j] = 2 * Theta * mobility;
        }
    }

    // The mass balance of the inner nodes is tridiagonal: Thomas's algorithm.
    private void SolveChanges(double storage, double leak)
    {
        for (int i = 1; i < Cells; i++)
        {
            double lower = _gain[i - 1] * _pressure[i - 1];
            double pivot = storage + (_gain[i - 1] + _gain[i]) * _pressure[i] - lower * _sweep[i - 1];
            _sweep[i] = _gain[i] * _pressure[i + 1] / pivot;
            _change[i] = (_free[i - 1] - _free[i] - leak * _leak[i] + lower * _change[i - 1]) / pivot;
        }

        for (int i = Cells - 1; i > 0; i--)
        {
            _change[i] += _sweep[i] * _change[i + 1];
        }
    }
}
