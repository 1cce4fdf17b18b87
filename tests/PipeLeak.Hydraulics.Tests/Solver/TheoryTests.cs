using PipeLeak.Hydraulics.Networks;
using PipeLeak.Hydraulics.Solver;
using PipeLeak.Pipes;
using static PipeLeak.Hydraulics.Tests.Solver.Bench;

namespace PipeLeak.Hydraulics.Tests.Solver;

public class TheoryTests
{
    [Fact]
    public void Simulate_SuddenStop_RisesByJoukowskyFor2LOverC()
    {
        Transient run = Line(Smooth, Tank, Stopping(0.3 * Smooth.Area)).Run(1);

        double rise = 1000 * 0.3 / G;
        Assert.Equal(50 + rise, run.At("end", 0.1), 1e-9);
        Assert.Equal(50 - rise, run.At("end", 0.3), 1e-9);
        Assert.Equal(50 + rise, run.At("end", 0.9), 1e-9);
        Assert.Equal(0.2005, run.FirstTime("end", head => head < 49.9), 2e-4);
        Assert.Equal((50 + rise) * 998.2 * G, run.Pipes[0].HighestPressure, 1e-3);
    }

    [Fact]
    public void Simulate_ClosingValve_FollowsAllievi()
    {
        const double Area = 2e-5;
        Network network = Line(Smooth, Tank, new("end"));
        Transient run = (network with
        {
            Junctions = [.. network.Junctions, new("air") { Head = 0 }],
            Valves = [new("end", "air", Area) { Curve = Curve((0, 1), (0.2, 0)) }],
        }).Run(0.2);

        // Before the echo, ζ² − 1 = 2ρ(1 − τζ), with ζ² = H/H₀ and ρ = aV₀/(2gH₀). Here τ = 0.5.
        double rho = 1000 * Area * Math.Sqrt(2 * G * 50) / Smooth.Area / (2 * G * 50);
        double zeta = Math.Sqrt(rho * rho / 4 + 1 + 2 * rho) - rho / 2;
        Assert.Equal(50 * zeta * zeta, run.At("end", 0.1), 1e-6);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.02)]
    public void Simulate_Leak_ReflectsByItsCoefficient(double growth)
    {
        const double Flow = 1e-4, Wave = 0.01;
        var leak = new Junction("leak") { Leak = new(Flow, growth) };
        Transient run = Line(Smooth, Stepping(50 + Wave), new("gauge"), leak, Tank).Run(0.4);

        double load = 1000 / (G * Smooth.Area) * Flow * (1 / (2 * 50.0) + growth); // B dQ/dH
        Assert.Equal(-load / (2 + load), (run.At("gauge", 0.35) - run.At("gauge", 0.25)) / Wave, 1e-5);
    }

    [Fact]
    public void Simulate_TeeWithDeadEnd_SplitsByAreaAndDoubles()
    {
        Network network = Line(Smooth, Stepping(51), new("tee"), Tank);
        Transient run = (network with
        {
            Junctions = [.. network.Junctions, new("stub")],
            Pipes = [.. network.Pipes, new("tee", "stub", Smooth with { Diameter = 0.1 })],
        }).Run(0.3);

        Assert.Equal(50 + 2.0 / 6, run.At("tee", 0.15), 1e-9);
        Assert.Equal(50 + 4.0 / 6, run.At("stub", 0.25), 1e-9);
    }

    [Theory]
    [InlineData(0.002)]
    [InlineData(0.01)]
    [InlineData(0.05)]
    public void Simulate_UnsteadyFriction_RoundsAStepAsTheBoundaryLayerDoes(double since)
    {
        Network network = Line(Smooth with { Diameter = 0.02 }, Stepping(51), new("gauge"), Tank);
        Transient run = (network with { Physics = new() { UnsteadyFriction = true } }).Run(0.16, 1e-4);

        // A thin laminar layer passes exp(−T√(νs)/R), whose step response is erfc(T√ν / (2R√t)).
        // The next order takes Tν/R² more, and the steady 4Tν/R², which this pipe lacks, is part of that sum.
        double lost = MathNet.Numerics.SpecialFunctions.Erf(0.1 * Math.Sqrt(1e-6 / since) / 0.02) - 3 * 0.1 * 1e-2;
        Assert.Equal(lost, 51 - run.At("gauge", 0.1 + since), 0.05 * lost);
    }

    [Fact]
    public void Simulate_UnsteadyFrictionInTurbulentFlow_DampsAsVardyAndBrownSay()
    {
        const double Reynolds = 10_000, Omega = 2 * Math.PI / 0.4;
        Network network = Line(Smooth, Tank, Stopping(0.2 * Smooth.Area));
        Transient run = (network with { Physics = new() { UnsteadyFriction = true } }).Run(10, 1e-3);

        // The weight's transform makes s (1 + 2/√(B* + sR²/ν)) of s, so the first mode decays at this rate.
        double b = Math.Pow(Reynolds, Math.Log10(15.29 / Math.Pow(Reynolds, 0.0567))) / 12.86;
        double rate = -Omega * (1 / System.Numerics.Complex.Sqrt(new(b, Omega * 0.025 * 0.025 / 1e-6))).Imaginary;
        double Mode(int from) => run.Heads("end").Skip(from).Take(4000)
            .Select((head, i) => System.Numerics.Complex.FromPolarCoordinates(head - 50, Omega * i / Rate))
            .Aggregate((sum, term) => sum + term).Magnitude;
        Assert.Equal(rate, Math.Log(Mode(16_000) / Mode(96_000)) / 8, 0.05 * rate);
    }

    [Fact]
    public void Simulate_FreeAir_SlowsTheWaveAsAMixture()
    {
        Network network = Line(Smooth, Stepping(50.01), new("gauge"), Tank);
        Transient run = (network with { Physics = new() { AirFraction = 0.005 } }).Run(0.25, 2e-4);

        // 1/a² gains α/(g h), with α and the gas's absolute head h both taken in the pipe.
        double head = 50 + 10.11, fraction = 0.005 * 10.11 / head;
        double crossing = 100 * Math.Sqrt(1e-6 + fraction / (G * head));
        Assert.Equal(crossing, run.FirstTime("gauge", h => h > 50.005), 0.005 * crossing);
    }

    [Fact]
    public void Simulate_CreepingWall_DampsTheFrontAndSlowsTheRest()
    {
        const double Compliance = 1e-10;
        RigPipe Plastic(double time) =>
            Smooth with { WaveSpeed = 400, Wall = 0.005, Creep = [new() { Compliance = Compliance, Time = time }] };
        Transient slow = Line(Plastic(0.1), Stepping(51), new("gauge"), Tank).Run(0.3, 2e-4);
        Transient fast = Line(Plastic(1e-4), Stepping(51), new("gauge"), Tank).Run(0.3, 2e-4);

        // With m = ρa²ψJ, a front fades as exp(−mT/(2τ)), and a wall that has crept carries waves at a/√(1 + m).
        double m = 998.2 * 400 * 400 * (2 * 1.42 + 0.05 * 0.05 * (1 - 0.42 * 0.42) / (0.005 * 0.055)) * Compliance;
        Assert.Equal(Math.Exp(-m * 0.25 / 0.2), slow.At("gauge", 0.2502) - 50, 0.003);
        Assert.Equal(0.25 * Math.Sqrt(1 + m), fast.FirstTime("gauge", head => head > 50.5), 5e-4);
    }

    [Fact]
    public void Simulate_GasCushion_SagsAtItsTimeConstant()
    {
        var shot = new Injection { RiseTime = 0, ValveArea = 1e-2, GasVolume = 1e-4 };
        Transient run = Line(Smooth, new("source") { Generator = new(50.1, shot) }, Tank).Run(0.19, 1e-4);

        // The cushion, of capacity V/(nH), empties into the pipe's impedance.
        double constant = 1000 / (G * Smooth.Area) * 1e-4 / (1.2 * (50.05 + 10.35));
        Assert.Equal(0.1 * Math.Exp(-0.1 / constant), run.At("source", 0.1) - 50, 2e-4);
    }

    [Fact]
    public void Simulate_MeasuredCurve_ImposesIt()
    {
        var shot = new Injection { Start = 0.01, Curve = Curve((0, 0), (0.02, 0.2), (0.04, 1)) };
        Transient run = Line(Smooth, new("source") { Generator = new(60, shot) }, Tank).Run(0.1);

        Assert.Equal(50, run.At("source", 0.005), 1e-9);
        Assert.Equal(56, run.At("source", 0.04), 1e-9);
        Assert.Equal(60, run.At("source", 0.09), 1e-9);
    }

    [Fact]
    public void WaveSpeed_KosPipe_IsThePapers() =>
        Assert.Equal(1385, Halliwell.WaveSpeed(Material.Stainless, 0.0272, 0.0021), 0.005 * 1385);
}
