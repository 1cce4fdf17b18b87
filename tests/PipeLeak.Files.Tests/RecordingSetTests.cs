using System.Text;
using PipeLeak.Acoustics;
using PipeLeak.Files.Recordings;
using PipeLeak.Files.Wav;
using PipeLeak.Pipes;

namespace PipeLeak.Files.Tests;

public class RecordingSetTests
{
    private const double LeakAt = 30;
    private static readonly PipeSpan Span = new(new Section(100, 1250));
    private static readonly RecordingSettings Together = new() { Offsets = [0] };

    [Theory]
    [InlineData("2025-03-0110:00:00", 36_000, "2025-03-0110:00:00", 36_000.5, 4000)]
    [InlineData("2025-02-2823:59:59", 86_399.75, "2025:03:0100.00.00", 0.25, 4000)]
    [InlineData("2025-03-0100:00:01", 86_399.75, "2025-03-0100:00:01", 0.25, 4000)]
    [InlineData("", 86_399.5, "", 0.25, 6000)]
    public void Open_BroadcastTimes_SkipToTheLaterStart(string dateA, double a, string dateB, double b, int skipped)
    {
        using RecordingSet pair = Open(new(), Stamped(Ramp(1), dateA, a), Stamped(Ramp(1), dateB, b));

        Assert.Equal((skipped, 0), (First(pair.Signals[0]), First(pair.Signals[1])));
    }

    [Fact]
    public void Open_DaysApart_IsRefusedUnlessTheOffsetIsGiven()
    {
        byte[][] files = [Stamped(Ramp(1), "2025-03-0110:00:00", 36_000), Stamped(Ramp(1), "2025-03-02", 36_000)];
        using RecordingSet pair = Open(new() { Offsets = [-0.25] }, files);

        Assert.Contains("do not overlap", Assert.Throws<InputException>(() => Open(new(), files)).Message);
        Assert.Equal((0, 2000), (First(pair.Signals[0]), First(pair.Signals[1])));
    }

    [Theory]
    [InlineData(null, null, "No file carries a start time")]
    [InlineData(null, 5.0, "1.wav carries no start time")]
    [InlineData(0.0, 0.0, "The files' time references are zero")]
    [InlineData(5.0, 5.0, "The files start on whole seconds")]
    public void Locate_StartsTakenOnTrust_Warns(double? a, double? b, string warning)
    {
        static byte[] File(double? start) => start is { } seconds ? Stamped(Ramp(1), "", seconds) : Ramp(1);
        using RecordingSet pair = Open(new(), File(a), File(b));

        Assert.StartsWith(warning, pair.Locate(Span, new()).Warnings[0]);
    }

    [Fact]
    public void Open_WavUnderATablesName_IsWav()
    {
        using var pair = RecordingSet.Open([Ramp(2)], bytes => (new MemoryStream(bytes), "street.dat"), new());

        Assert.Equal(WavBytes.Rate, pair.SampleRate);
    }

    [Fact]
    public void Open_TableWithoutHeadings_NeedsOnlyItsRate()
    {
        using RecordingSet pair = OpenTables(new() { Table = new() { Rate = 500 } }, "1,5;2,5\n3,5;4,5\n");

        Assert.Equal((1, 2, 2), (First(pair.Signals[0]), First(pair.Signals[1]), pair.Signals[0].Length));
    }

    [Fact]
    public void Open_FewerFilesThanSensors_CountsChannelsThroughThem()
    {
        using RecordingSet row = Open(new() { Sensors = 3, Channels = [2, 1, 5] }, Ramp(2), Ramp(3));

        Assert.Equal([1, 0, 2], row.Signals.Select(First));
    }

    [Fact]
    public void Open_TableWithARate_GivesItsColumnsOfSamples()
    {
        using RecordingSet pair = OpenTables(
            new() { Channels = [3, 1], Table = new() { Rate = 500 } }, "index,a,b,c,note\n0,1,2,3,x\n1,4,5,6,\n");

        Assert.Equal((3, 1, 500.0), (First(pair.Signals[0]), First(pair.Signals[1]), pair.SampleRate));
    }

    [Theory]
    [InlineData("t,Sensor B (V),sensor_a\n0,1,2\n1,1,2", 2, 1, true)]
    [InlineData("t,right,celsius,left\n0,1,2,3\n1,1,2,3", 3, 1, true)]
    [InlineData("t,A,B\n0,1,2\n1,1,2", 1, 2, false)]
    [InlineData("t,north,south\n0,1,2\n1,1,2", 1, 2, true)]
    public void Open_Table_TakesSensorsByHeadingAndSaysWhich(string text, int a, int b, bool warns)
    {
        using RecordingSet pair = OpenTables(new(), text);

        Assert.Equal((a, b), (First(pair.Signals[0]), First(pair.Signals[1])));
        Assert.Equal(warns, pair.Locate(Span, new()).Warnings.Any(w => w.Contains("' as sensor A")));
    }

    [Theory]
    [InlineData("{0}", "{0}", 2)]
    [InlineData("2025-02-28 23:59:5{0}", "2025-02-28 23:59:5{0}", 2)]
    [InlineData("2025-03-01T08:00:0{0}+09:00", "2025-02-28T23:00:0{0}Z", 2)]
    [InlineData("{0}", "10:00:0{0}", 0)]
    public void Open_TwoTables_StartByTheirTimesIfAlike(string timeA, string timeB, int skipped)
    {
        static string Rows(string time, int first) => "time,x\n" + string.Concat(
            Enumerable.Range(0, 5).Select(row => $"{time.Replace("{0}", $"{first + row}")},{row}\n"));
        using RecordingSet pair = OpenTables(new(), Rows(timeA, 1), Rows(timeB, 3));

        Assert.Equal((skipped, 0), (First(pair.Signals[0]), First(pair.Signals[1])));
    }

    [Fact]
    public void Locate_WavWithSettingsForATable_Warns()
    {
        using RecordingSet pair = Open(new() { Table = new() { Rate = 500 } }, Ramp(2));

        Assert.Equal(WavBytes.Rate, pair.SampleRate);
        Assert.Contains("do nothing to a WAV file", pair.Locate(Span, new()).Warnings[0]);
    }

    [Fact]
    public void Locate_TooShortToShowADrift_SaysSo()
    {
        using RecordingSet pair = Open(Together, Logger(1, 4000, 3, 0, 0, 0.7), Logger(2, 4000, 3, -0.03, 0, 0.7));

        Assert.Contains("too short to show", Assert.Single(pair.Locate(Span, new()).Warnings));
    }

    [Fact]
    public void LocateInRow_ThreeLoggers_FindsTheLeakAndTheSpeed()
    {
        // The leak is 30 m along. The second logger starts last, and the clocks were set then.
        using RecordingSet row = Open(
            new() { Sensors = 3, Offsets = [0.8, -0.4] },
            Logger(1, 4000, 30, -30 / 1250.0, 0, 0.7),
            Logger(2, 5000, 30, 0.8 - 20 / 1250.0, 40e-6, 0.7),
            Logger(3, 3000, 30, -0.4 - 70 / 1250.0, -25e-6, 0.7, set: 1.2));

        (SurveyResult survey, MeasuredSpeed? speed) =
            row.LocateInRow([0, 50, 100], new PipeSpan(new Section(100, 1000)), new());

        Assert.Equal(LeakAt, Assert.Single(survey.Leaks).DistanceFromA, 0.1);
        Assert.Equal(1250, speed!.Value, 5.0);
        Assert.Collection(
            survey.Warnings,
            warning => Assert.Matches(@"sensor 2 runs (39\.|40\.).* faster", warning),
            warning => Assert.Matches(@"sensor 3 runs (24\.|25\.).* slower", warning));
    }

    [Fact]
    public void Open_Channels_AreCountedFromOne()
    {
        using RecordingSet pair = Open(new() { Channels = [4, 2] }, Ramp(4));

        Assert.Equal((3, 1), (First(pair.Signals[0]), First(pair.Signals[1])));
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
        using RecordingSet pair = Open(
            new() { Offsets = [offset], Drifts = isStated ? [ppm * 1e-6] : null },
            Logger(1, 4000, seconds, -LeakAt / 1250, 0, 0.7),
            Logger(2, rateB, seconds, offset - (100 - LeakAt) / 1250, ppm * 1e-6, 0.7, Math.Max(0, -offset)));

        SurveyResult result = pair.Locate(Span, new());

        Leak leak = Assert.Single(result.Leaks);
        bool isEstimated = ppm != 0 && !isStated;
        Assert.Equal(LeakAt, leak.DistanceFromA, 0.05);
        Assert.InRange(LeakAt, leak.Low, leak.High);
        Assert.Equal(!isStated, leak.Uncertainty.Clock > 0);
        Assert.Equal(isEstimated, result.Warnings.Any(text => text.Contains(ppm > 0 ? "ppm faster" : "ppm slower")));
    }

    [Fact]
    public void Locate_DriftTooSmallToCorrect_StaysWithinTheInterval()
    {
        for (int seed = 0; seed < 10; seed += 2)
        {
            using RecordingSet pair = Open(
                Together,
                Logger(seed, 4000, 10, -LeakAt / 1250, 0, 0.7),
                Logger(seed + 1, 4000, 10, -(100 - LeakAt) / 1250, 6e-6, 0.7));
            SurveyResult result = pair.Locate(Span, new());

            Assert.Empty(result.Warnings);
            Assert.InRange(LeakAt, result.Leaks[0].Low, result.Leaks[0].High);
        }
    }

    [Fact]
    public void Locate_IndependentNoise_ShowsNeitherDriftNorLeak()
    {
        for (int seed = 0; seed < 20; seed += 2)
        {
            using var pair = Open(Together, Logger(seed, 4000, 10, 0, 0, 0), Logger(seed + 1, 4000, 10, 0, 0, 0));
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

    private static RecordingSet Open(RecordingSettings settings, params byte[][] files) => RecordingSet.Open(
        [.. files.Index()], file => (new MemoryStream(file.Item), $"{file.Index + 1}.wav"), settings);

    private static RecordingSet OpenTables(RecordingSettings settings, params string[] texts) =>
        RecordingSet.Open(texts, text => (new MemoryStream(Encoding.UTF8.GetBytes(text)), "logger.CSV"), settings);

    private static int First(Signal signal)
    {
        float[] first = new float[1];
        signal.Read(0, first);
        return (int)first[0];
    }
}
