using System.Numerics;
using PipeLeak.Acoustics;
using PipeLeak.Pipes;
using PipeLeak.Service.Analysis;
using PipeLeak.Simulation.Board;

namespace PipeLeak.Node.Tests;

/// <summary>Two boards feel the same signal, and their records go through the node's code and the host's.</summary>
public class TwoNodeTests
{
    private const double Tone = 310, Rate = 2000;
    private static readonly Protocol.Band Band = new(100, 600);

    [Fact]
    public void OnGpsTime_WithEveryTroubleAtOnce_AgreesWithinFiveMicroseconds()
    {
        // A tone cannot show a whole second's error, so its level rises with time.
        SensorSignal signal = Bench.Signal(30, time => (0.2 + (0.01 * time)) * double.CosPi(2 * Tone * time), 4000);
        Complex[] a = Seconds(signal, new()
        {
            Seed = 1,
            CrystalError = 50e-6,
            CrystalDrift = -10e-6,
            SentenceDelay = 0.05,
            MissedPulses = [8],
            LeapCountLearntAt = 12,
            LosesAnEra = true,
            LeapSecondAt = 20,
        });
        Complex[] b = Seconds(signal, new()
        {
            Seed = 2,
            CrystalError = -50e-6,
            CrystalDrift = 10e-6,
            SentenceDelay = 0.9,
            BlockLostAt = 18.4,
            LeapSecondAt = 20,
        });

        Complex[] ratios = [.. a.Zip(b).Where(pair => pair.Second != 0).Select(pair => pair.First / pair.Second)];
        double worst = ratios.Max(ratio => Math.Abs(ratio.Phase)) / (Math.Tau * Tone);
        TestContext.Current.TestOutputHelper!.WriteLine($"{worst * 1e6:F2} µs");
        Assert.Equal(29 * 4, ratios.Length);
        Assert.InRange(worst, 0, 5e-6);
        Assert.All(ratios, ratio => Assert.Equal(1, ratio.Magnitude, tolerance: 0.01));
    }

    [Theory]
    [InlineData("no fix", "had no GPS fix")]
    [InlineData("late sentence", "which second")]
    [InlineData("zeros", "only zeros")]
    [InlineData("dead", "sensor is dead")]
    public void Run_WhenOneNodeCannotBeTrusted_GivesNoPositionAndSaysWhy(string trouble, string reason)
    {
        SurveyResult result = Analyse(trouble == "dead" ? 0 : 0.1, new()
        {
            HasFix = trouble != "no fix",
            SentenceDelay = trouble == "late sentence" ? 0.985 : 0.3,
            RecordsZeros = trouble == "zeros",
        });

        Assert.Equal(Verdict.Inconclusive, result.Verdict);
        Assert.Empty(result.Leaks);
        Assert.Contains(reason, result.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void Run_WhenOneNodeClips_Warns() =>
        Assert.Single(Analyse(2, new()).Warnings, text => text.Contains("bench clipped", StringComparison.Ordinal));

    private static SurveyResult Analyse(double level, BoardTraits traits) =>
        SurveyAnalysis.Run(Messages(0.1, new()), Messages(level, traits), new PipeSpan(new Section(100, 1250)));

    private static List<byte[]> Messages(double level, BoardTraits traits)
    {
        var random = new Random(1);
        var bench = new Bench(Bench.Signal(3, _ => level * (random.NextDouble() - 0.5), 4000), traits);
        bench.Survey(3, Band);
        return bench.Published;
    }

    /// <summary>The tone's amplitude and phase in each quarter of a second.</summary>
    private static Complex[] Seconds(SensorSignal signal, BoardTraits traits)
    {
        Records.NodeRecord record = new Bench(signal, traits).Survey(30, Band);
        float[] timed = ClockFit.Of(record.Pulses, record.Header.Timing.Gaps)!.Resample(record.Samples, Rate, 30);
        return [.. timed.Chunk((int)Rate / 4).Select(chunk => chunk.Index().Aggregate(Complex.Zero, (sum, x) => sum
            + Complex.FromPolarCoordinates(
                x.Item * (1 - double.CosPi(2.0 * x.Index / chunk.Length)), -Math.Tau * Tone * x.Index / Rate)))];
    }
}
