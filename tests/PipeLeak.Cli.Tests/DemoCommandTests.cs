using System.Text.Json;
using PipeLeak.Files.Wav;
using PipeLeak.Pipes;

namespace PipeLeak.Cli.Tests;

public class DemoCommandTests(Recordings recordings) : IClassFixture<Recordings>
{
    private const string Span = "--distance 54 --speed 1250";

    [Fact]
    public async Task Demo_FindsTheSimulatedLeakWithinTheUploadBudget()
    {
        JsonElement json = (await CommandRun.Of("demo", "--seed", "7", "--json")).Json;

        Assert.Equal("leak", json.GetProperty("verdict").GetString());
        Assert.Equal(json.GetProperty("simulated").GetProperty("distanceFromA").GetDouble(), OnlyLeak(json), 0.5);
        Assert.InRange(json.GetProperty("uploadedBytesPerNode").GetInt32(), 50_000, 100_000);
    }

    [Fact]
    public async Task Demo_SaysThatItIsSimulatedAndShowsBothPositions() => Assert.Matches(
        @"(?s)^Simulated data.*\nDig .*\nTrue position: .*\nFound: ", (await CommandRun.Of("demo")).Output);

    [Fact]
    public async Task Gas_FindsTheSimulatedLeak()
    {
        JsonElement json = (await CommandRun.Of("demo", "--scene", "gas", "--json")).Json;
        JsonElement truth = json.GetProperty("simulated"), leak = json.GetProperty("findings")[0];
        double Ratio(string name) => leak.GetProperty(name).GetDouble() / truth.GetProperty(name).GetDouble();

        Assert.Equal(1, Ratio("distanceFromA"), 0.1);
        Assert.Equal(1, Ratio("massFlow"), 0.1);
    }

    [Fact]
    public async Task Bench_FindsTheSimulatedLeakAndWaveSpeed()
    {
        JsonElement json = (await CommandRun.Of("demo", "--scene", "bench", "--json")).Json;
        JsonElement truth = json.GetProperty("simulated"), leak = json.GetProperty("leaks")[0];
        double Miss(JsonElement found, string name) =>
            found.GetProperty(name).GetDouble() - truth.GetProperty(name).GetDouble();

        Assert.Equal(0, Miss(leak, "distanceFromValve"), 0.9);
        Assert.Equal(0, Miss(leak, "flow"), 0.2 * truth.GetProperty("flow").GetDouble());
        Assert.Equal(0, Miss(json, "waveSpeed"), 7.0);
    }

    [Fact]
    public async Task Play_ShortFileShortensTheRecord()
    {
        JsonElement json = (await recordings.Run($"demo --play pair.wav {Span} --json")).Json;

        Assert.Equal(Recordings.LeakPosition, OnlyLeak(json), 0.1);
        Assert.InRange(json.GetProperty("uploadedBytesPerNode").GetInt32(), 10_000, 30_000);
        Assert.False(json.TryGetProperty("simulated", out _));
    }

    [Fact]
    public async Task Play_TightPipeGivesNoLeak() => Assert.Equal(
        "no-leak",
        (await recordings.Run($"demo --play quiet.wav {Span} --json")).Json.GetProperty("verdict").GetString());

    [Theory]
    [InlineData("demo --seed x", "--seed")]
    [InlineData("demo --serve --json", "--json exits")]
    [InlineData("demo --serve --http-port 70000", "--http-port must be")]
    [InlineData("demo --distance 54", "--play")]
    [InlineData("demo --play pair.wav", "--distance")]
    [InlineData($"demo --play missing.wav {Span}", "missing.wav")]
    [InlineData($"demo --play a.wav {Span}", "mono")]
    [InlineData($"demo --play nan.wav {Span}", "number")]
    public async Task Demo_BadInputIsRefused(string line, string cause) =>
        (await recordings.Run(line)).AssertRefused(cause);

    [Theory]
    [InlineData(8000, "at least a second")]
    [InlineData(192_000, "500 to 96000 Hz")]
    public async Task Play_FileThatNoNodeCouldFeelIsRefused(int rate, string cause)
    {
        Signal silence = Signal.FromSamples(new float[4000], rate);
        WavWriter.Write(recordings.PathOf($"{rate}.wav"), silence, silence);

        (await recordings.Run($"demo --play {rate}.wav {Span}")).AssertRefused(cause);
    }

    private static double OnlyLeak(JsonElement json) =>
        Assert.Single(json.GetProperty("leaks").EnumerateArray()).GetProperty("distanceFromA").GetDouble();
}
