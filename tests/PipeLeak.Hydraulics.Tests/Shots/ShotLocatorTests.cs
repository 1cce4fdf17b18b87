using MathNet.Numerics.Distributions;
using PipeLeak.Hydraulics.Networks;
using PipeLeak.Hydraulics.Shots;
using PipeLeak.Hydraulics.Solver;

namespace PipeLeak.Hydraulics.Tests.Shots;

/// <summary>The truth comes from the general solver, which shares no code with the locator's model.</summary>
public sealed class ShotLocatorTests
{
    private const double Speed = 1385, Flow = 1.31e-5, Rate = 2000;

    [Theory]
    [InlineData(72, 8)]
    [InlineData(45, 1)]
    [InlineData(15, 4)]
    public void Locate_FindsPlaceFlowAndSpeed(double distance, double power)
    {
        ShotResult result = ShotLocator.Locate(Noisy(Heads(distance, power), seed: 1), Bench());

        ShotLeak leak = Assert.Single(result.Leaks);
        Assert.Equal(distance, leak.DistanceFromValve, 0.9);
        Assert.Equal(Flow, leak.Flow, 0.2 * Flow);
        Assert.Equal(Speed, result.WaveSpeed!.Value, 0.005 * Speed);
    }

    [Fact]
    public void Locate_IntervalsCoverTheTruth()
    {
        double[] heads = Heads(54);
        ShotLeak[] leaks = [.. Enumerable.Range(0, 12)
            .Select(seed => Assert.Single(ShotLocator.Locate(Noisy(heads, seed, 0.02), Bench()).Leaks))];

        Assert.InRange(leaks.Count(leak => leak.Low <= 54 && 54 <= leak.High), 10, 12);
        Assert.InRange(leaks.Count(leak => leak.FlowLow <= Flow && Flow <= leak.FlowHigh), 10, 12);
        Assert.All(leaks, leak => Assert.InRange(leak.High - leak.Low, 0.1, 2));
    }

    [Theory]
    [InlineData(8, 1, 0)]
    [InlineData(3, 1.05, -2)]
    public void Locate_TightPipe_SaysWhatWouldHaveShown(double power, double gain, double offset)
    {
        ShotTrace trace = Noisy(Heads(null, power).Select(head => gain * head + offset), seed: 2);

        ShotResult result = ShotLocator.Locate(trace, Bench());

        Assert.Equal(ShotVerdict.NoLeak, result.Verdict);
        Assert.InRange(result.SmallestLeak!.Value, Flow / 50, Flow / 2);
    }

    [Fact]
    public void Locate_BaselineWithTheSameEcho_CancelsIt()
    {
        double[] heads = Heads(54);

        Assert.Equal(ShotVerdict.NoLeak, ShotLocator.Locate(Noisy(heads, 3), Bench(), Noisy(heads, 4)).Verdict);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(150)] // before the shot
    [InlineData(400)] // before the reservoir's echo
    public void Locate_TraceCutShort_IsInconclusive(int samples) =>
        Assert.Equal(ShotVerdict.Inconclusive, ShotLocator.Locate(Noisy(Heads(54)[..samples], 5), Bench()).Verdict);

    [Fact]
    public void SmallestLeak_AgreesWithTheShotItself()
    {
        double shot = ShotLocator.Locate(Noisy(Heads(null), 6), Bench()).SmallestLeak!.Value;

        Assert.Equal(shot, ShotLocator.SmallestLeak(Bench())!.Value, 0.4 * shot);
    }

    private static Rig Bench(double power = 8) => new()
    {
        Pipe = new RigPipe { Length = 90, Diameter = 0.0272, Friction = 0.0244, WaveSpeed = Speed },
        Reservoir = new RigReservoir { Head = 23.5 },
        Generator = new RigGenerator
        {
            Head = 29.97,
            DistanceFromValve = 0.3,
            BranchLength = 2.1,
            BranchDiameter = 0.0217,
            Injection = new Injection { Start = 0.1, Power = power, ValveArea = 2e-5 },
        },
        Physics = new Physics { UnsteadyFriction = true },
    };

    private static double[] Heads(double? leakAt, double power = 8)
    {
        RigLeak[] leaks = leakAt is { } distance ? [new RigLeak { DistanceFromValve = distance, Flow = Flow }] : [];
        Rig rig = Bench(power) with { Leaks = leaks };
        return WaterHammer.Simulate(rig.ToNetwork(), duration: 0.7, Rate).Traces[0].Heads;
    }

    private static ShotTrace Noisy(IEnumerable<double> heads, int seed, double noise = 0.01) =>
        new(heads.Zip(Normal.Samples(new Random(seed), 0, noise), (head, error) => head + error), Rate);
}
