using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using PipeLeak.Pipes;

namespace PipeLeak.Cli.Common;

/// <summary>Runs a command line. This is the one place where bad input becomes one line and exit code 2.</summary>
internal static class Runner
{
    public const int BadInput = 2;

    public static async Task<int> RunAsync(
        RootCommand root, string[] args, TextWriter output, TextWriter error, CancellationToken cancellation = default)
    {
        ExampleHelp.AddTo(root.Options.OfType<HelpOption>().Single());

        // Without response files, a recording's name may start with '@'.
        ParseResult line = root.Parse(
            args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (line.Action is ParseErrorAction)
        {
            string cause = line.UnmatchedTokens.Count > 0
                ? $"'{line.UnmatchedTokens[0]}' is not a command or option here."
                : line.Errors[0].Message;
            return Refuse(error, $"{cause} See --help.");
        }

        try
        {
            var streams = new InvocationConfiguration
            {
                Output = output,
                Error = error,
                EnableDefaultExceptionHandler = false,
            };
            if (line.CommandResult.Command is CommandWithExamples { TimeToStop: { } timeToStop })
            {
                streams.ProcessTerminationTimeout = timeToStop;
            }

            return await line.InvokeAsync(streams, cancellation);
        }
        catch (Exception failure) when (UsersFault(failure) is { } cause)
        {
            return Refuse(error, cause.Message);
        }
    }

    private static Exception? UsersFault(Exception failure) => failure switch
    {
        InputException or IOException or UnauthorizedAccessException => failure,
        AggregateException { InnerException: { } first } => UsersFault(first),
        _ => null,
    };

    private static int Refuse(TextWriter error, string message)
    {
        // A file's name may hold line breaks or a terminal's escape codes.
        error.WriteLine($"pipeleak: {string.Concat(message.Select(c => char.IsControl(c) ? ' ' : c))}");
        return BadInput;
    }
}
