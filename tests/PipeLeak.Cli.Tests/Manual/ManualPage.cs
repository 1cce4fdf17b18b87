using System.CommandLine.Parsing;
using System.Text.RegularExpressions;

namespace PipeLeak.Cli.Tests.Manual;

/// <summary>Reads the manual's pages as a shell would read their <c>sh</c> blocks.</summary>
internal static partial class ManualPage
{
    public static string Root { get; } = FindRoot();

    public static IEnumerable<string> All =>
        Directory.EnumerateFiles(Path.Combine(Root, "docs"), "*.md", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Root, path).Replace('\\', '/'))
            .Concat(["README.md", "firmware/README.md", "hardware/README.md"])
            .Order();

    public static string Text(string page) => File.ReadAllText(Path.Combine(Root, page));

    /// <summary>The arguments of each <c>pipeleak</c> command on a page, in order.</summary>
    public static IEnumerable<string[]> Commands(string page)
    {
        Dictionary<string, string> variables = [];
        IEnumerable<string> lines = ShellBlock().Matches(Text(page))
            .SelectMany(block => block.Groups[1].Value.Replace("\\\n", " ").Split('\n'));
        foreach (string line in lines)
        {
            if (Assignment().Match(line) is { Success: true } assignment)
            {
                variables[assignment.Groups[1].Value] = assignment.Groups[2].Value;
            }
            else if (Invocation().Match(line) is { Success: true } invocation)
            {
                string arguments = variables.Aggregate(
                    invocation.Groups[1].Value, (text, variable) => text.Replace($"${variable.Key}", variable.Value));
                yield return [.. CommandLineParser.SplitCommandLine(arguments.Replace('\'', '"'))];
            }
        }
    }

    /// <summary>The files that a page links to, as full paths.</summary>
    public static IEnumerable<string> LinkedFiles(string page) => Link().Matches(Text(page))
        .Select(link => Path.GetFullPath(link.Groups[1].Value, Path.GetDirectoryName(Path.Combine(Root, page))!));

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "PipeLeak.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests run outside the checkout.");
        }

        return folder.FullName;
    }

    [GeneratedRegex("```sh\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex ShellBlock();

    [GeneratedRegex("^([A-Z]+)=\"(.*)\"$")]
    private static partial Regex Assignment();

    [GeneratedRegex(@"^(?:(?:dist/)?pipeleak|dotnet run --project host/PipeLeak.Cli -c Release --) ([^#|>]*)")]
    private static partial Regex Invocation();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]+)")]
    private static partial Regex Link();
}
