using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace PipeLeak.Cli.Common;

/// <summary>A command whose help ends with examples, each written without the leading <c>pipeleak</c>.</summary>
internal class CommandWithExamples(string name, string description, params string[] examples)
    : Command(name, description)
{
    /// <summary>How long it may clear up after Ctrl+C, if it needs more than the usual 2 s.</summary>
    public TimeSpan? TimeToStop { get; protected init; }

    public IReadOnlyList<string> Examples => examples;
}

/// <summary>The usual help, then the command's examples, or for a group the first example of each member.</summary>
internal sealed class ExampleHelp(SynchronousCommandLineAction usual) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public static void AddTo(HelpOption help) =>
        help.Action = new ExampleHelp((SynchronousCommandLineAction)help.Action!);

    public override int Invoke(ParseResult parseResult)
    {
        int exitCode = usual.Invoke(parseResult);
        parseResult.Output.WriteLine("Examples:");
        foreach (string example in ExamplesOf(parseResult.CommandResult.Command))
        {
            parseResult.Output.WriteLine($"  pipeleak {example}");
        }

        return exitCode;
    }

    private static IEnumerable<string> ExamplesOf(Command command) =>
        (command as CommandWithExamples)?.Examples ?? command.Subcommands.SelectMany(sub => ExamplesOf(sub).Take(1));
}
