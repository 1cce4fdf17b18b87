using System.Text.RegularExpressions;

namespace PipeLeak.Cli.Tests.Manual;

public sealed partial class ManualTests
{
    private static readonly string[] Outputs = ["--plot", "--csv", "--data", "--out", "backup"];

    public static TheoryData<string> Pages => [.. ManualPage.All];

    public static TheoryData<string> PagesWithCommands =>
        [.. ManualPage.All.Where(page => ManualPage.Commands(page).Any())];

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

    [Fact]
    public void PagesWithCommands_IncludeEachUsersOwn() => Assert.Superset(
        new HashSet<string> { "README.md", "docs/crew.md", "docs/utility.md", "docs/lab.md", "docs/gas.md" },
        PagesWithCommands.Select(row => row.Data).ToHashSet());

    [Theory]
    [MemberData(nameof(PagesWithCommands))]
    public async Task Page_CommandsRunInOrder(string page)
    {
        using var files = new Recordings();
        UsersFiles.WriteTo(files.PathOf(""));
        string Place(string word) => word.StartsWith("examples/", StringComparison.Ordinal)
            ? Path.Combine(ManualPage.Root, word)
            : files.PathOf(word);

        // This leaves a database, as the reader's first start of the service has.
        await CommandRun.Of("key", "add", "first", "--data", Place("data"));
        string printed = "";
        foreach (string[] words in ManualPage.Commands(page).Where(words => !IsServer(words)))
        {
            string[] placed = [.. words.Select((word, i) => IsOutput(words, i) || IsFile(word) ? Place(word) : word)];
            if (placed is ["key", "revoke", ..])
            {
                placed[2] = KeyId().Match(printed).Groups[1].Value;
            }

            CommandRun run = await CommandRun.Of(placed);

            Assert.True(run.ExitCode == 0, $"pipeleak {string.Join(' ', words)}: {run.Error}");
            printed += run.Output;
        }
    }

    /// <summary>These run until stopped, or need a server. They have tests of their own.</summary>
    private static bool IsServer(string[] words) => words is ["serve" or "mosquitto", ..] || words.Contains("--serve");

    private static bool IsOutput(string[] words, int i) => i > 0 && Outputs.Contains(words[i - 1]);

    private static bool IsFile(string word) => FileName().IsMatch(word);

    [GeneratedRegex(@"\.(wav|csv|json|db|net|ini|inp|geojson|xlsx)$")]
    private static partial Regex FileName();

    [GeneratedRegex("plk_([0-9a-f]+)_")]
    private static partial Regex KeyId();
}
