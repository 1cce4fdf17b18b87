using System.Text.Json;
using PipeLeak.Cli.Common;

namespace PipeLeak.Cli.Tests;

/// <summary>One run of <c>pipeleak</c> in this process, with what it printed.</summary>
internal sealed record CommandRun(int ExitCode, string Output, string Error)
{
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Output);

    public static async Task<CommandRun> Of(params string[] args)
    {
        using StringWriter output = new(), error = new();
        int exitCode =
            await Runner.RunAsync(Program.Commands(), args, output, error, TestContext.Current.CancellationToken);
        return new CommandRun(exitCode, output.ToString(), error.ToString());
    }

    public void AssertRefused(string cause)
    {
        Assert.Equal((2, ""), (ExitCode, Output));
        Assert.Contains(cause, Assert.Single(Error.TrimEnd().Split('\n')));
    }
}
