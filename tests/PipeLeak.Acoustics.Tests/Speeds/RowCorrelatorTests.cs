using System.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.IntegralTransforms;
using PipeLeak.Pipes;

namespace PipeLeak.Acoustics.Tests.Speeds;

public class RowCorrelatorTests
{
    private const int Rate = 2000, Samples = 1 << 15;

    private static readonly double[] Three = [0, 80, 170];

    [Theory]
    [InlineData(250, 30, new double[0])]
    [InlineData(1500, 120, new double[0])]
    [InlineData(400, 80, new double[0])]
    [InlineData(400, 30, new[] { -20.0 })]
    [InlineData(1200, 30, new[] { 200.0 })]
    public void Locate_FindsLeakAndSpeed_DespitePumps(double speed, double leak, double[] pumps)
    {
        RowResult result = Locate(Three, Record(Three, speed, 1, [leak, .. pumps]));

        Assert.Equal(leak, Assert.Single(result.Survey.Leaks).DistanceFromA, 0.2);
        Assert.Equal(speed, result.WaveSpeed!.Value, 0.005 * speed);
        Assert.Equal(pumps.Length, result.Survey.OtherSources.Count);
    }

    [Theory]
    [InlineData(Verdict.Outside, new[] { -20.0 })]
    [InlineData(Verdict.Outside, new[] { -20.0, 200 })]
    [InlineData(Verdict.NoLeak, new double[0])]
    public void Locate_NothingInside_IsNoReasonToDig(Verdict verdict, double[] sources) =>
        Assert.Equal(verdict, Locate(Three, Record(Three, 500, 1, sources)).Survey.Verdict);

    [Theory]
    [InlineData(170, Verdict.Leak)]
    [InlineData(160, Verdict.Inconclusive)]
    public void Locate_FourSensors_CheckEachOthersPlaces(double third, Verdict verdict) =>
        Assert.Equal(verdict, Locate([0, 80, third, 230], Record([0, 80, 170, 230], 500, 1, [30])).Survey.Verdict);

    [Fact]
    public void Locate_OverSeeds_IntervalsCover()
    {
        var random = new Random(1);
        int places = 0, speeds = 0;
        for (int seed = 0; seed < 20; seed++)
        {
            double speed = random.Next(250, 1500), at = random.Next(10, 160);
            RowResult result = Locate(Three, Record(Three, speed, seed, [at]));
            Leak leak = Assert.Single(result.Survey.Leaks);
            places += leak.Low < at && at < leak.High ? 1 : 0;
            speeds += result.WaveSpeed!.Low < speed && speed < result.WaveSpeed.High ? 1 : 0;
        }

        Assert.InRange(Math.Min(places, speeds), 17, 20);
    }

    private static RowResult Locate(double[] sensors, Signal[] signals) =>
        RowCorrelator.Locate(signals, sensors, new PipeSpan(new Section(sensors[^1], 800)));

    /// <summary>Each source hisses at 100–600 Hz, as loud as each sensor's own noise.</summary>
    private static Signal[] Record(double[] sensors, double speed, int seed, double[] sources)
    {
        var normal = new Normal(0, 1, new Random(seed));
        Complex[][] sounds = [.. sources.Select(_ => Noise())];
        return [.. sensors.Select(Felt)];

        Complex[] Noise() =>
            [.. Enumerable.Range(0, Samples).Select(_ => new Complex(normal.Sample(), normal.Sample()))];

        Signal Felt(double sensor)
        {
            Complex[] spectrum = Noise();
            for (int bin = 100 * Samples / Rate; bin < 600 * Samples / Rate; bin++)
            {
                for (int i = 0; i < sources.Length; i++)
                {
                    double turns = (double)bin * Rate / Samples * Math.Abs(sources[i] - sensor) / speed;
                    spectrum[bin] += sounds[i][bin] * Complex.FromPolarCoordinates(Math.Sqrt(2), -2 * Math.PI * turns);
                }
            }

            Fourier.Inverse(spectrum, FourierOptions.Matlab);
            return Signal.FromSamples(Array.ConvertAll(spectrum, x => (float)x.Real), Rate);
        }
    }
}
