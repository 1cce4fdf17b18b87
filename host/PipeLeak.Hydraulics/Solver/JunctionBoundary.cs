using PipeLeak.Hydraulics.Networks;

namespace PipeLeak.Hydraulics.Solver;

/// <summary>A junction during a run: the head at which its pipes supply its demand, leak, valves and gas.</summary>
internal sealed class JunctionBoundary : Boundary
{
    private readonly Junction _junction;
    private readonly (PipeGrid Pipe, int End)[] _ends;
    private readonly double _steadyHead, _admittance;
    private readonly GasPocket? _gas;
    private readonly Func<double, double> _leakSurplus;
    private double _supply, _available;
    private double? _imposed;

    public JunctionBoundary(Junction junction, double steadyHead, (PipeGrid Pipe, int End)[] ends)
    {
        (_junction, _ends) = (junction, ends);
        Head = Highest = Lowest = _steadyHead = steadyHead;
        _admittance = ends.Sum(end => end.Pipe.EndAdmittance);
        double gas = ends.Sum(end => end.Pipe.GasPerReach / 2);
        _gas = gas > 0 ? new GasPocket(gas, junction.Elevation, steadyHead) : null;
        _leakSurplus = flow => LeakAt(HeadWith(_available - flow)) - flow;
    }

    public double Head { get; private set; }

    public double Highest { get; private set; }

    public double Lowest { get; private set; }

    /// <summary>Takes in the waves that have just arrived.</summary>
    public void Gather(double time)
    {
        _imposed = _junction.Generator is { Injection: { ValveArea: null } injection } generator
            && time > injection.Start
                ? double.Lerp(_steadyHead, generator.Head, injection.ShareAt(time))
                : _junction.Head;
        _supply = -_junction.DemandAt(time);
        foreach ((PipeGrid pipe, int end) in _ends)
        {
            _supply += pipe.Supply(end);
        }
    }

    public override double HeadAt(double drawn) => _imposed ?? HeadWith(SupplyAfter(drawn));

    public void Settle()
    {
        if (_imposed is { } head)
        {
            Head = head;
        }
        else
        {
            double supply = SupplyAfter(Drawn);
            Head = HeadWith(supply);
            _gas?.Settle(supply, _admittance, Head);
        }

        (Highest, Lowest) = (Math.Max(Highest, Head), Math.Min(Lowest, Head));
        foreach ((PipeGrid pipe, int end) in _ends)
        {
            pipe.Close(end, Head);
        }
    }

    private double SupplyAfter(double drawn)
    {
        _available = _supply - drawn;
        return _junction.Leak is null ? _available : _available - Ridders.Root(_leakSurplus, 0, _leakSurplus(0));
    }

    private double HeadWith(double supply) => _gas?.HeadAt(supply, _admittance) ?? supply / _admittance;

    private double LeakAt(double head) =>
        _junction.Leak!.FlowAt(head - _junction.Elevation, _steadyHead - _junction.Elevation);
}
