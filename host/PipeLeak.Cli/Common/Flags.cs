using System.CommandLine;

namespace PipeLeak.Cli.Common;

/// <summary>Makes options and arguments. Values stay text until a command reads them with their units.</summary>
internal static class Flags
{
    public static Option<bool> Json() => new("--json") { Description = "Print one JSON object, in SI units." };

    public static Option<string> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    public static Option<string[]> Repeated(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    /// <summary>A list of paths that does not swallow a misspelt option.</summary>
    public static Argument<string[]> Paths(string name, string description)
    {
        var paths = new Argument<string[]>(name) { Description = description, Arity = ArgumentArity.ZeroOrMore };
        paths.Validators.Add(result =>
        {
            if (result.Tokens.FirstOrDefault(token => token.Value.StartsWith('-')) is { } stray)
            {
                result.AddError($"There is no option '{stray.Value}'.");
            }
        });
        return paths;
    }
}
