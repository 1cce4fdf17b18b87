namespace PipeLeak.Hydraulics.Solver;

/// <summary>A valve during a run: the flow at which its loss equals the fall in head across it.</summary>
internal sealed class ValveLink
{
    private readonly Boundary _from, _to;
    private readonly Func<double, double> _areaAt, _excessHead;
    private double _area, _flow;

    public ValveLink(Boundary from, Boundary to, Func<double, double> areaAt, double steadyFlow)
    {
        (_from, _to, _areaAt) = (from, to, areaAt);
        _excessHead = flow => FallAt(flow) - Resistance(_area) * flow * Math.Abs(flow);
        Pass(steadyFlow);
    }

    /// <summary>The loss over Q|Q|, in s²/m⁵, for a discharge coefficient times area.</summary>
    public static double Resistance(double area) => 1 / (2 * Water.Gravity * area * area);

    /// <summary>Finds the flow with every other valve's held, and returns the share by which it changed.</summary>
    public double Balance(double time)
    {
        const double Shut = 1e-30; // m²; a steep power law starts with areas whose square underflows
        double before = _flow;
        Pass(0);
        _area = _areaAt(time);
        if (_area > Shut)
        {
            double fall = FallAt(0), most = Math.CopySign(Math.Sqrt(Math.Abs(fall) / Resistance(_area)), fall);
            Pass(Ridders.Root(_excessHead, 0, most));
        }

        return _flow == before ? 0 : Math.Abs(_flow - before) / (Math.Abs(_flow) + Math.Abs(before));
    }

    private double FallAt(double flow) => _from.HeadAt(_from.Drawn + flow) - _to.HeadAt(_to.Drawn - flow);

    private void Pass(double flow)
    {
        _from.Drawn += flow - _flow;
        _to.Drawn -= flow - _flow;
        _flow = flow;
    }
}
