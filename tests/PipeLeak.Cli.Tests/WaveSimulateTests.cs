namespace PipeLeak.Cli.Tests;

public sealed class WaveSimulateTests : IDisposable
{
    private static readonly string Examples = Path.Combine(AppContext.BaseDirectory, "examples", "wave");
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public static TheoryData<string> Rigs =>
        [.. Directory.GetFiles(Examples, "*.json").Select(path => Path.GetFileName(path))];

    public void Dispose() => _folder.Delete(recursive: true);

    [Theory]
    [MemberData(nameof(Rigs))]
    public async Task Simulate_Example_WritesEverySampleWithoutWarning(string rig)
    {
        string csv = Path.Combine(_folder.FullName, "shot.csv");

        CommandRun run = await CommandRun.Of(
            "wave", "simulate", Path.Combine(Examples, rig), "--duration", "1s", "--csv", csv, "--json");

        Assert.Empty(run.Json.GetProperty("warnings").EnumerateArray());
        string[] rows = File.ReadAllLines(csv);
        Assert.Equal(2002, rows.Length);
        Assert.All(rows[1..], row => Assert.Matches(@"^[\d.]+(,[1-9][\d.]*)+$", row));
    }

    [Theory]
    [InlineData("10 bar", true)]
    [InlineData("2.5 bar", false)]
    public async Task Plan_Rating_IsComparedWithThePeak(string rating, bool within)
    {
        CommandRun run = await CommandRun.Of("wave", "plan", Edited("10 bar", rating), "--json");

        Assert.Equal(within, run.Json.GetProperty("withinRating").GetBoolean());
        Assert.InRange(run.Json.GetProperty("peakPressure").GetDouble(), 29.97 * 9792, 5e5);
        Assert.InRange(run.Json.GetProperty("smallestLeak").GetDouble(), 1e-8, 1.31e-5);
    }

    [Fact]
    public async Task Simulate_ImpossibleRig_NamesTheField() =>
        (await CommandRun.Of("wave", "simulate", Edited("\"90 m\"", "-90"))).AssertRefused("pipe.length");

    private string Edited(string before, string after)
    {
        string path = Path.Combine(_folder.FullName, "rig.json");
        File.WriteAllText(path, File.ReadAllText(Path.Combine(Examples, "ko-sharp-tight.json")).Replace(before, after));
        return path;
    }
}
