using System.Text;
using PipeLeak.Acoustics;
using PipeLeak.Files.Wav;
using PipeLeak.Pipes;

namespace PipeLeak.Files.Tests;

public class RecordingPairTests
{
    private const double LeakAt = 30;
    private static readonly PipeSpan Span = new(new Section(100, 1250));

    [Theory]
    [InlineData("2025-03-0110:00:00", 36_000, "2025-03-0110:00:00", 36_000.5, 4000)]
    [InlineData("2025-02-2823:59:59", 86_399.75, "2025:03:0100.00.00", 0.25, 4000)]
    [InlineData("2025-03-0100:00:01", 86_399.75, "2025-03-0100:00:01", 0.25, 4000)]
    [InlineData("", 86_399.5, "", 0.25, 6000)]
    public void Open_BroadcastTimes_SkipToTheLaterStart(string dateA, double a, string dateB, double b, int skipped)
    {
        using RecordingPair pair = Open(new(), Stamped(Ramp(1), dateA, a), Stamped(Ramp(1), dateB, b));

        Assert.Equal((skipped, 0), (First(pair.A), First(pair.B)));
    }

    [Fact]
    public void Open_DaysApart_IsRefusedUnlessTheOffsetIsGiven()
    {
        byte[][] files = [Stamped(Ramp(1), "2025-03-0110:00:00", 36_000), Stamped(Ramp(1), "2025-03-02", 36_000)];
        using RecordingPair pair = Open(new() { Offset = -0.25 }, files);

        Assert.Contains("do not overlap", Assert.Throws<InputException>(() => Open(new(), files)).Message);
        Assert.Equal((0, 2000), (First(pair.A), First(pair.B)));
    }

    [Fact]
    public void Locate_OneFileWithATime_Warns()
    {
        using RecordingPair pair = Open(new(), Ramp(1), Stamped(Ramp(1), "", 5));

        Assert.StartsWith("Only 2.wav", pair.Locate(Span, new()).Warnings[0]);
    }

    [Fact]
    public void Open_TableWithARate_GivesItsColumns()
    {
        byte[] text = "a,b,c\n1,2,3\n4,5,6\n7,8,9\n"u8.ToArray();
        var settings = new RecordingSettings { Channels = [3, 1], Table = new() { Rate = 500 } };
        using var pair = RecordingPair.Open([text], bytes => (new MemoryStream(bytes), "pair.CSV"), settings);

        Assert.Equal((3, 1, 500.0), (First(pair.A), First(pair.B), pair.A.SampleRate));
    }

    [Fact]
    public void Open_Channels_AreCountedFromOne()
    {
        using RecordingPair pair = Open(new() { Channels = [4, 2] }, Ramp(4));

        Assert.Equal((3, 1), (First(pair.A), First(pair.B)));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(new[] { 1 })]
    [InlineData(new[] { 2, 2 })]
    [InlineData(new[] { 0, 1 })]
    [InlineData(new[] { 1, 5 })]
    public void Open_NoPairOfChannels_NamesTheFlag(int[]? channels) => Assert.Contains(
        "--channels", Assert.Throws<InputException>(() => Open(new() { Channels = channels }, Ramp(4))).Message);

    [Theory]
    [InlineData(4000, 0, 0, 20, false)]
    [InlineData(5512, 1.2345, 0, 20, false)]
    [InlineData(3000, -0.7, 60, 20, true)]
    [InlineData(4000, 0, 100, 20, false)]
    [InlineData(5000, 0, -35, 20, false)]
    [InlineData(4000, 0, 4, 150, false)]
    public void Locate_TwoLoggers_FindsTheLeak(int rateB, double offset, double ppm, int seconds, bool isStated)
    {
        using RecordingPair pair = Open(
            new() { Offset = offset, Drift = isStated ? ppm * 1e-6 : null },
            Logger(1, 4000, seconds, -LeakAt / 1250, 0, 0.7),
            Logger(2, rateB, seconds, offset - (100 - LeakAt) / 1250, ppm * 1e-6, 0.7, Math.Max(0, -offset)));

        SurveyResult result = pair.Locate(Span, new());

        Leak leak = Assert.Single(result.Leaks);
        bool isEstimated = ppm != 0 && !isStated;
        Assert.Equal(LeakAt, leak.DistanceFromA, 0.05);
        Assert.InRange(LeakAt, leak.Low, leak.High);
        Assert.Equal(isEstimated, leak.Uncertainty.Clock > 0);
        Assert.Equal(isEstimated, result.Warnings.Any(text => text.Contains(ppm > 0 ? "ppm faster" : "ppm slower")));
    }

    [Fact]
    public void Locate_IndependentNoise_ShowsNeitherDriftNorLeak()
    {
        for (int seed = 0; seed < 20; seed += 2)
        {
            using var pair = Open(new(), Logger(seed, 4000, 10, 0, 0, 0), Logger(seed + 1, 4000, 10, 0, 0, 0));
            SurveyResult result = pair.Locate(Span, new());

            Assert.Equal(Verdict.NoLeak, result.Verdict);
            Assert.Empty(result.Warnings);
        }
    }

    /// <summary>Noise, and a leak made of short pulses, which is known at any instant.</summary>
    private static byte[] Logger(
        int seed, int rate, int seconds, double start, double drift, double level, double set = 0)
    {
        const double PulseRate = 1000, Lead = 3;
        Random leak = new(99), noise = new(seed);
        double[] pulses = [.. Enumerable.Range(0, (seconds + 6) * (int)PulseRate).Select(_ => leak.NextDouble() - 0.5)];
        float[] samples = new float[rate * seconds];
        for (int i = 0; i < samples.Length; i++)
        {
            double at = (Lead + start + set + ((double)i / rate - set) / (1 + drift)) * PulseRate, sound = 0;
            for (int pulse = (int)at - 3; pulse <= (int)at + 4; pulse++)
            {
                sound += pulses[pulse] * Math.Exp(-0.7 * (at - pulse) * (at - pulse)) * Math.Cos(3.5 * (at - pulse));
            }

            samples[i] = (float)(level * sound + noise.NextDouble() + noise.NextDouble() - 1);
        }

        var file = new MemoryStream();
        WavWriter.Write(file, Signal.FromSamples(samples, rate));
        return file.ToArray();
    }

    private static byte[] Ramp(int channels) =>
        new WavBytes("RIFF", 32, true, channels).Holding(Enumerable.Range(0, 8000 * channels).Select(i => (double)i));

    private static byte[] Stamped(byte[] file, string date, double seconds) =>
    [
        .. file, .. "bext"u8, .. BitConverter.GetBytes(602), .. new byte[320],
        .. Encoding.ASCII.GetBytes(date.PadRight(18, '\0')),
        .. BitConverter.GetBytes((long)(seconds * WavBytes.Rate)), .. new byte[256],
    ];

    private static RecordingPair Open(RecordingSettings settings, params byte[][] files) => RecordingPair.Open(
        [.. files.Index()], file => (new MemoryStream(file.Item), $"{file.Index + 1}.wav"), settings);

    private static int First(Signal signal)
    {
        float[] first = new float[1];
        signal.Read(0, first);
        return (int)first[0];
    }
}
