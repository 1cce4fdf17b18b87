namespace PipeLeak.Gas.Transient;

/// <summary>A valve, regulator or compressor, as a stiff spring that pulls its outlet towards a target.</summary>
/// <remarks>A spring, unlike a constraint, keeps one matrix pattern in every state and allows loops of links.</remarks>
internal sealed class LinkBranch(int from, int to, GasLink link) : Branch(from, to)
{
    // kg/s for each Pa. Open, 100 kg/s costs 1 Pa. Shut, it only keeps a cut-off junction's row from being empty.
    private const double OpenConductance = 100, ShutConductance = 1e-10;

    // kg/s. Rounding must not shut a link that is merely idle.
    private const double LeastReverseFlow = 1e-6;

    private double _flow, _oldFlow, _push, _pull;
    private bool _open = true, _wasOpen = true;

    public GasLink Link => link;

    public override double Inflow => _flow;

    public override double Outflow => _flow;

    /// <summary>Opens or shuts as the present iterate asks.</summary>
    /// <returns>Whether the matrix has become wrong.</returns>
    public bool Switch(double[] pressures, double time)
    {
        (double target, double gain) = link.Target(pressures[From], time);
        _open = link.Kind == LinkKind.Valve ? link.Setting.At(time) > 0.5
            : _open ? _flow > -LeastReverseFlow
            : target > pressures[To];
        return Derivatives(gain) != (_push, _pull);
    }

    public override void Begin(double step, double trend) => (_oldFlow, _wasOpen) = (_flow, _open);

    public override void Linearise(double[] pressures, double time, JunctionMatrix matrix)
    {
        (_push, _pull) = Derivatives(link.Target(pressures[From], time).Gain);
        matrix.Add(From, From, _push);
        matrix.Add(From, To, -_pull);
        matrix.Add(To, From, -_push);
        matrix.Add(To, To, _pull);
    }

    public override double Balance(double[] pressures, double time, double[] surplus)
    {
        _flow = _open ? OpenConductance * (link.Target(pressures[From], time).Pressure - pressures[To]) : 0;
        surplus[From] -= _flow;
        surplus[To] += _flow;
        return 0;
    }

    public override bool Correct(double[] pressures, double[] changes)
    {
        _flow += _push * changes[From] - _pull * changes[To];
        return true;
    }

    public override void Undo() => (_flow, _open) = (_oldFlow, _wasOpen);

    private (double Push, double Pull) Derivatives(double gain) =>
        _open ? (gain * OpenConductance, OpenConductance) : (ShutConductance, ShutConductance);
}
