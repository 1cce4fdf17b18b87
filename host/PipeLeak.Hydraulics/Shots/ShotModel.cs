using System.Runtime.CompilerServices;

namespace PipeLeak.Hydraulics.Shots;

/// <summary>Predicts a rig's gauge from the unknowns, smoothly enough in each of them to be differentiated.</summary>
/// <remarks>
/// The grid is fixed in space, so the wave speed sets the time step and is never rounded. Heads count from the
/// reservoir's.
/// </remarks>
internal sealed class ShotModel
{
    /// <summary>The share of a wave by which the model may miss even a perfect trace.</summary>
    public const double Accuracy = 5e-4;

    private const double WantedReach = 0.42; // m: a third of a millisecond in a metal pipe
    private const int MostReaches = 500, FewestReaches = 40;

    private readonly Rig _rig;
    private readonly int _mainReaches, _branchReaches, _stubReaches;
    private readonly double _branchAdmittance, _stubAdmittance; // over the main pipe's

    public ShotModel(Rig rig)
    {
        _rig = rig;
        RigGenerator generator = rig.Generator;
        Length = rig.Pipe.Length - generator.DistanceFromValve;
        double wanted = Math.Clamp(WantedReach, Length / MostReaches, Length / FewestReaches);
        _branchReaches = Math.Max(1, (int)Math.Round(generator.BranchLength / wanted));
        _mainReaches = (int)Math.Round(Length / Math.Max(0.7 * wanted, generator.BranchLength / _branchReaches));
        _stubReaches = Math.Max(1, (int)Math.Round(generator.DistanceFromValve / Reach));

        // Rounded to whole reaches, the branch keeps its inertia and the stub its volume.
        _branchAdmittance = Math.Pow(generator.BranchDiameter / rig.Pipe.Diameter, 2)
            * _branchReaches * Reach / Math.Max(generator.BranchLength, 0.01 * Reach);
        _stubAdmittance = generator.DistanceFromValve / (_stubReaches * Reach);
    }

    /// <summary>From the gauge to the reservoir, in m.</summary>
    public double Length { get; }

    public double Reach => Length / _mainReaches;

    /// <summary>B = c/gA, in s/m².</summary>
    public double Impedance(double speed) => speed / (Water.Gravity * _rig.Pipe.Area);

    /// <summary>The flow of a leak that reflects the given small share of a wave: the share is BQ/4H.</summary>
    public double FlowReflecting(double share, double speed) => share * 4 * _rig.Reservoir.Head / Impedance(speed);

    /// <summary>The gauge's readings at the times of a trace's samples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Predict(Unknowns unknowns, ShotTrace trace)
    {
        double step = Reach / unknowns[Unknown.Speed], start = unknowns.Knots[0] - 2 * step;
        double[] gauge = Run(unknowns, start, step, Math.Max(0, (int)((trace.End - start) / step)) + 4);
        double[] heads = new double[trace.Values.Length];
        for (int i = 0; i < heads.Length; i++)
        {
            // Lagrange's cubic through the four nearest steps.
            double place = Math.Max(1, (trace.TimeOf(i) - start) / step), x = place - (int)place;
            ReadOnlySpan<double> y = gauge.AsSpan((int)place - 1, 4);
            heads[i] = unknowns[Unknown.Level]
                + x * (x - 1) * ((x + 1) * y[3] - (x - 2) * y[0]) / 6
                + (x + 1) * (x - 2) * ((x - 1) * y[1] - x * y[2]) / 2;
        }

        return heads;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Run(Unknowns unknowns, double start, double step, int steps)
    {
        WaveLine Line(int reaches, double bore) => new(reaches, steps, step, bore, _rig.Pipe.Friction, unknowns);
        WaveLine main = Line(_mainReaches, _rig.Pipe.Diameter), stub = Line(_stubReaches, _rig.Pipe.Diameter);
        WaveLine branch = Line(_branchReaches, _rig.Generator.BranchDiameter);
        double toBranch = _branchAdmittance * Math.Exp(-unknowns[Unknown.Branch]);
        double toStub = _stubAdmittance * Math.Exp(unknowns[Unknown.Stub]);

        // A leak between two nodes is shared between them.
        double place = Math.Clamp(unknowns[Unknown.LeakDistance] / Reach, 1, _mainReaches - 1);
        int node = Math.Min((int)place, _mainReaches - 2);
        double leak = unknowns[Unknown.LeakFlow] * Impedance(unknowns[Unknown.Speed]), beyond = leak * (place - node);
        main.Feed(node, leak - beyond);
        main.Feed(node + 1, beyond);

        Func<double, double> opening = unknowns.Curve();
        double charge = unknowns[Unknown.Charge], vessel = charge;
        double[] gauge = new double[steps];
        for (int i = 0; i < steps; i++)
        {
            main.Advance();
            branch.Advance();
            stub.Advance();
            double head = (main.AtNearEnd + toBranch * branch.AtNearEnd + toStub * stub.AtNearEnd)
                / (1 + toBranch + toStub);
            double conductance = Unknowns.ConductanceOf(opening(start + i * step));
            double sent = ValveFlow(conductance * Math.Sqrt(Math.Abs(charge)), vessel - branch.AtFarEnd, toBranch);
            vessel -= unknowns[Unknown.Sag] * sent * step;
            main.Drain(node, leak - beyond, _rig.Reservoir.Head);
            main.Drain(node + 1, beyond, _rig.Reservoir.Head);
            main.SetEnds(head, 0);
            branch.SetEnds(head, branch.AtFarEnd + sent / toBranch);
            stub.SetEnds(head, stub.AtFarEnd);
            gauge[i] = head;
        }

        return gauge;
    }

    // Solves q = k √(drive − q/admittance) for either direction of flow.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ValveFlow(double k, double drive, double admittance)
    {
        double half = k / (2 * admittance);
        return k * Math.CopySign(1, drive) * (Math.Sqrt(half * half + Math.Abs(drive)) - half);
    }
}
