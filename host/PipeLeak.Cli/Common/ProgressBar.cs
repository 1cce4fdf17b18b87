using Spectre.Console;

namespace PipeLeak.Cli.Common;

/// <summary>Shows the share of some work that is done, on standard error and only when that is a terminal.</summary>
internal static class ProgressBar
{
    public static T While<T>(TextWriter error, string label, Func<IProgress<double>?, T> work) =>
        error == Console.Error && !Console.IsErrorRedirected ? Draw(error, label, work) : work(null);

    // A method of its own, so that Spectre.Console is loaded only when there is a bar to draw.
    private static T Draw<T>(TextWriter error, string label, Func<IProgress<double>?, T> work) =>
        Printing.ConsoleOn(error).Progress().AutoClear(true).Start(bar => work(bar.AddTask(label, maxValue: 1)));
}
