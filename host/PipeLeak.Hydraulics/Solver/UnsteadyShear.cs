using System.Numerics;

namespace PipeLeak.Hydraulics.Solver;

/// <summary>The wall's shear from past accelerations: a loss per metre of 16ν/(gD²) ∫ W(τ − u) dV(u).</summary>
/// <remarks>
/// With τ = 4νt/D², Zielke's laminar weight is Σ exp(−j²τ) over the zeros j of the Bessel function J₂, which tend
/// to lie π apart. Vardy and Brown's for smooth turbulent flow is exp(−B*τ) / (2√(πτ)), or exp(−B*τ) times
/// ∫ exp(−j²τ) dj/π. Binning j turns both into a few exponentials, so the past takes fixed memory.
/// </remarks>
internal sealed class UnsteadyShear
{
    private const double LaminarReynolds = 2320, BinRatio = 1.6;
    private static readonly double[] BesselZeros = [5.1356, 8.4172, 11.6198, 14.7960, 17.9598];

    private readonly (double Fade, double Gain)[] _terms;
    private readonly Vector<double>[] _memory;
    private readonly double _gain;

    public UnsteadyShear(RigPipe pipe, double steadyFlow, double step, int vectors)
    {
        double tau = 4 * Water.Viscosity * step / (pipe.Diameter * pipe.Diameter);
        double reynolds = Math.Abs(steadyFlow) / pipe.Area * pipe.Diameter / Water.Viscosity;
        double fastest = Math.Max(100, 4 / Math.Sqrt(tau));

        // A reach loses 4Δτ times the convolution. Each term's gain is its mean over one step.
        _terms = [.. Exponentials(reynolds, fastest).Select(term =>
            (Math.Exp(-term.Rate * tau), 4 * term.Weight * (1 - Math.Exp(-term.Rate * tau)) / term.Rate))];
        _gain = _terms.Sum(term => term.Gain);
        _memory = new Vector<double>[vectors * _terms.Length];
    }

    /// <summary>Solves drive = slope × flow + this loss for one vector of reaches, and remembers the change.</summary>
    public Vector<double> Flow(int vector, Vector<double> drive, Vector<double> slope, Vector<double> before)
    {
        Span<Vector<double>> memory = _memory.AsSpan(vector * _terms.Length, _terms.Length);
        for (int k = 0; k < memory.Length; k++)
        {
            drive -= memory[k] *= _terms[k].Fade;
        }

        Vector<double> flow = (drive + _gain * before) / (slope + new Vector<double>(_gain));
        for (int k = 0; k < memory.Length; k++)
        {
            memory[k] += _terms[k].Gain * (flow - before);
        }

        return flow;
    }

    private static List<(double Rate, double Weight)> Exponentials(double reynolds, double fastest)
    {
        bool laminar = reynolds < LaminarReynolds;
        double decay = laminar ? 0 : Math.Pow(reynolds, Math.Log10(15.29 / Math.Pow(reynolds, 0.0567))) / 12.86;
        double edge = laminar ? BesselZeros[^1] + Math.PI / 2 : Math.Sqrt(decay) / 2;
        List<(double, double)> terms = laminar
            ? [.. BesselZeros.Select(zero => (zero * zero, 1.0))]
            : [(decay + edge * edge / 3, edge / Math.PI)];
        for (; edge < fastest; edge *= BinRatio)
        {
            terms.Add((decay + edge * edge * BinRatio, edge * (BinRatio - 1) / Math.PI));
        }

        // All faster terms die within a step, and add up to this one.
        terms.Add((decay + edge * edge, edge / Math.PI));
        return terms;
    }
}
