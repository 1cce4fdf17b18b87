using System.Text.RegularExpressions;

namespace PipeLeak.Cli.Tests.Manual;

public sealed partial class ManualTests(Recordings files) : IClassFixture<Recordings>
{
    private static readonly string[] Outputs = ["--plot", "--csv", "--data", "--out", "backup"];

    public static TheoryData<string> Pages => [.. ManualPage.All];

    [Theory]
    [MemberData(nameof(Pages))]
    public void Page_CommandsParseAndLinksLead(string page)
    {
        Assert.All(ManualPage.Commands(page), words => Assert.Empty(Program.Commands().Parse(words).Errors));
        Assert.All(ManualPage.LinkedFiles(page), path => Assert.True(Path.Exists(path), path));
    }

    [Fact]
    public void Readme_LinksToEveryPage() => Assert.Empty(
        ManualPage.All.Where(page => page != "README.md")
            .Select(page => Path.GetFullPath(page, ManualPage.Root))
            .Except(ManualPage.LinkedFiles("README.md")));

    [Theory]
    [InlineData("README.md", 2)]
    [InlineData("docs/crew.md", 6)]
    [InlineData("docs/lab.md", 4)]
    [InlineData("docs/gas.md", 6)]
    [InlineData("docs/utility.md", 4)]
    public async Task Page_CommandsRunInOrder(string page, int atLeast)
    {
        SupplyUsersFiles();
        int ran = 0;
        foreach (string[] words in ManualPage.Commands(page).Where(CanRunHere))
        {
            string[] placed = [.. words.Select((word, i) => IsOutput(words, i) || IsFile(word) ? Place(word) : word)];
            CommandRun run = await CommandRun.Of(placed);

            Assert.True(run.ExitCode == 0, $"pipeleak {string.Join(' ', words)}: {run.Error}");
            ran++;
        }

        Assert.InRange(ran, atLeast, int.MaxValue);
    }

    private static bool IsOutput(string[] words, int i) => i > 0 && Outputs.Contains(words[i - 1]);

    private static bool IsFile(string word) => FileName().IsMatch(word);

    [GeneratedRegex(@"\.(wav|csv|json|db|net|ini|inp|geojson|xlsx)$")]
    private static partial Regex FileName();

    /// <summary>Servers have tests of their own, and some commands need a key or a file that only a user has.</summary>
    private bool CanRunHere(string[] words) =>
        words is not (["serve" or "mosquitto", ..] or ["key", "revoke", ..]) && !words.Contains("--serve")
        && words.Where((word, i) => IsFile(word) && !IsOutput(words, i)).All(word => File.Exists(Place(word)));

    private string Place(string word) =>
        word.StartsWith("examples/", StringComparison.Ordinal)
            ? Path.Combine(ManualPage.Root, word) : files.PathOf(word);

    private void SupplyUsersFiles()
    {
        File.Copy(Place("examples/wave/ko-sharp-tight.json"), files.PathOf("rig.json"), overwrite: true);
        File.WriteAllText(files.PathOf("tests.csv"), "inlet_psia,outlet_psia,flow_MMSCFD\n814,783,60\n814,725,100\n");

        var random = new Random(1);
        double Near(double value) => value * (1 + 0.001 * random.NextDouble());
        File.WriteAllLines(files.PathOf("readings.csv"),
        [
            "time_s,inlet_pressure_bara,outlet_pressure_bara,inlet_flow_kg_s,outlet_flow_kg_s",
            .. Enumerable.Range(0, 600).Select(minute => $"{60 * minute},{Near(60)},{Near(49)},{Near(70)},{Near(70)}"),
        ]);
    }
}
