using System.Numerics;
using System.Runtime.CompilerServices;

namespace PipeLeak.Hydraulics.Shots;

/// <summary>A uniform pipe as two delay lines with friction, which carry H + BQ outward and H − BQ inward.</summary>
/// <remarks>
/// This is the method of characteristics at a Courant number of 1. The waves stay where they are in memory while the
/// pipe slides over them, so a step only has to subtract the losses.
/// </remarks>
internal sealed class WaveLine
{
    private const int Terms = 6, Stride = Terms + 1;
    private const double TermRatio = 5, FastestDecay = 0.7; // the latter per step

    // Keeps the fading memories of a still pipe from becoming subnormal numbers, which are very slow.
    private const double Tremor = 1e-15;

    private readonly double[] _outward, _inward, _fades = new double[Terms], _weights = new double[Terms];
    private readonly Vector<double>[] _memory, _inside;
    private readonly int _reaches;
    private readonly double _resistance, _inertia;
    private int _outwardStart, _inwardStart;

    public WaveLine(int reaches, int steps, double step, double diameter, double friction, Unknowns unknowns)
    {
        int lanes = Vector<double>.Count, blocks = (reaches + lanes - 1) / lanes;
        (_reaches, _outwardStart) = (reaches, steps);
        _outward = new double[steps + blocks * lanes + 1];
        _inward = new double[_outward.Length];
        _memory = new Vector<double>[blocks * Stride];
        _inside = new Vector<double>[blocks];
        Array.Fill(_inside, Vector<double>.One);
        for (int lane = reaches - (blocks - 1) * lanes; lane < lanes; lane++)
        {
            _inside[^1] = _inside[^1].WithElement(lane, 0);
        }

        // Darcy's loss over a reach, for a flow given as the head BQ.
        _resistance = friction * unknowns[Unknown.Friction] * Water.Gravity * step
            / (2 * diameter * unknowns[Unknown.Speed]);

        // Zielke's (1968) weight for short times, 0.282/√τ with τ = 4νt/D², as a sum of exponentials.
        double tau = 4 * Water.Viscosity * step / (diameter * diameter);
        for (int k = 0; k < Terms; k++)
        {
            double decay = FastestDecay / Math.Pow(TermRatio, k);
            double strength = double.Lerp(unknowns[Unknown.FastShear], unknowns[Unknown.SlowShear], k / (Terms - 1.0));
            _fades[k] = Math.Exp(-decay);
            _weights[k] = strength * 4 * 0.282 * Math.Log(TermRatio) * Math.Sqrt(decay * tau * _fades[k] / Math.PI);
        }

        // All faster terms die within a step, and add up to more inertia. Left out, they would pass for a slower wave.
        _inertia = unknowns[Unknown.FastShear] * 8 * 0.282
            * Math.Sqrt(tau / (Math.PI * FastestDecay * Math.Sqrt(TermRatio)));
    }

    /// <summary>H − BQ, as it reaches the near end.</summary>
    public double AtNearEnd => _inward[_inwardStart - 1];

    /// <summary>H + BQ, as it reaches the far end.</summary>
    public double AtFarEnd => _outward[_outwardStart + _reaches];

    /// <summary>Adds a steady flow, as BQ, from the far end to a node. It is too small to lose any head.</summary>
    public void Feed(int node, double flow)
    {
        for (int reach = node; reach < _reaches; reach++)
        {
            _outward[_outwardStart + reach] -= flow;
            _inward[_inwardStart + reach] += flow;
            (int block, int lane) = Math.DivRem(reach, Vector<double>.Count);
            ref Vector<double> previous = ref _memory[block * Stride + Terms];
            previous = previous.WithElement(lane, previous[lane] - flow);
        }
    }

    /// <summary>Carries every wave across its reach.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance()
    {
        ref double outward = ref _outward[_outwardStart--], inward = ref _inward[_inwardStart++];
        Vector<double> f0 = new(_fades[0]), f1 = new(_fades[1]), f2 = new(_fades[2]);
        Vector<double> f3 = new(_fades[3]), f4 = new(_fades[4]), f5 = new(_fades[5]);
        Vector<double> w0 = new(_weights[0]), w1 = new(_weights[1]), w2 = new(_weights[2]);
        Vector<double> w3 = new(_weights[3]), w4 = new(_weights[4]), w5 = new(_weights[5]);
        Vector<double> resistance = new(_resistance), inertia = new(_inertia), tremor = new(Tremor);
        for (int block = 0; block < _inside.Length; block++)
        {
            nuint at = (nuint)(block * Vector<double>.Count);
            Span<Vector<double>> memory = _memory.AsSpan(block * Stride, Stride);
            Vector<double> going = Vector.LoadUnsafe(ref outward, at), coming = Vector.LoadUnsafe(ref inward, at);
            Vector<double> flow = (going - coming) * 0.5, change = flow - memory[Terms] + tremor;
            memory[Terms] = flow;
            Vector<double> shear = w0 * Fade(ref memory[0], f0, change) + w1 * Fade(ref memory[1], f1, change)
                + (w2 * Fade(ref memory[2], f2, change) + w3 * Fade(ref memory[3], f3, change))
                + (w4 * Fade(ref memory[4], f4, change) + w5 * Fade(ref memory[5], f5, change));
            Vector<double> loss = (resistance * flow * Vector.Abs(flow) + inertia * change + shear) * _inside[block];
            (going - loss).StoreUnsafe(ref outward, at);
            (coming + loss).StoreUnsafe(ref inward, at);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetEnds(double nearHead, double farHead)
    {
        _outward[_outwardStart] = 2 * nearHead - AtNearEnd;
        _inward[_inwardStart + _reaches - 1] = 2 * farHead - AtFarEnd;
    }

    /// <summary>Drains an orifice at an inner node. It passes <paramref name="flow"/>, as BQ, at rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Drain(int node, double flow, double restingHead)
    {
        ref double outward = ref _outward[_outwardStart + node], inward = ref _inward[_inwardStart + node - 1];
        double undrained = Math.Max(0, 1 + (outward + inward) / (2 * restingHead)), pull = flow / (4 * restingHead);
        double drained = flow * (Math.Sqrt(pull * pull + undrained) - pull);
        outward -= drained;
        inward -= drained;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Fade(ref Vector<double> memory, Vector<double> fade, Vector<double> change) =>
        memory = Vector.MultiplyAddEstimate(memory, fade, change);
}
