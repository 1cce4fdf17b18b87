using PipeLeak.Pipes;

namespace PipeLeak.Hydraulics.Solver;

/// <summary>The water that a viscoelastic wall takes up at each point of a pipe, as Kelvin–Voigt elements.</summary>
/// <remarks>Each element's volume relaxes towards ψ J ρg (H − H₀) of the reach's. Volumes are over the step.</remarks>
internal sealed class WallCreep
{
    private readonly (double Share, double Capacity)[] _elements;
    private readonly double[] _steadyHeads, _volumes;

    public WallCreep(RigPipe pipe, double step, double[] steadyHeads)
    {
        double poissonRatio = (pipe.Material ?? Material.Polyethylene).PoissonRatio;
        double swell = Halliwell.WallFactor(poissonRatio, pipe.Diameter, pipe.Wall!.Value)
            * Water.PascalsPerMetre * pipe.Area * pipe.Speed;
        _elements = [.. pipe.Creep.Select(element => (1 - Math.Exp(-step / element.Time), swell * element.Compliance))];
        _steadyHeads = steadyHeads;
        _volumes = new double[steadyHeads.Length * _elements.Length];
        Admittance = _elements.Sum(element => element.Share * element.Capacity);
    }

    /// <summary>The flow into a reach's wall during this step, for each metre of head, in m²/s.</summary>
    public double Admittance { get; }

    /// <summary>The flow out of a reach's wall during this step if the head were zero, in m³/s.</summary>
    public double Release(int point)
    {
        double flow = Admittance * _steadyHeads[point];
        for (int k = 0; k < _elements.Length; k++)
        {
            flow += _elements[k].Share * _volumes[point * _elements.Length + k];
        }

        return flow;
    }

    public void Settle(int point, double head)
    {
        for (int k = 0; k < _elements.Length; k++)
        {
            ref double volume = ref _volumes[point * _elements.Length + k];
            volume += _elements[k].Share * (_elements[k].Capacity * (head - _steadyHeads[point]) - volume);
        }
    }
}
