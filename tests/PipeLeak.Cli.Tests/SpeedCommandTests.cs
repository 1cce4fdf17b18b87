namespace PipeLeak.Cli.Tests;

public class SpeedCommandTests(Recordings files) : IClassFixture<Recordings>
{
    [Fact]
    public async Task Speed_PrintsFlagsThatLocateAccepts()
    {
        CommandRun speed = await files.Run("speed pair.wav --distance 54 --source 38.2m");
        string flags = speed.Output.Split("For locate: ")[1].Split('\n')[0].Trim();
        CommandRun locate = await files.Run($"locate pair.wav {flags} --json");

        Assert.Equal(1250, double.Parse(flags.Split(' ')[3], System.Globalization.CultureInfo.InvariantCulture), 5.0);
        Assert.Equal("leak", locate.Json.GetProperty("verdict").GetString());
    }

    [Fact]
    public async Task Speed_WithoutASource_AsksForIt() =>
        (await files.Run("speed pair.wav --distance 54")).AssertRefused("--source");
}
