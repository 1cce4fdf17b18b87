using System.CommandLine;
using PipeLeak.Cli.Common;
using PipeLeak.Cli.Demo;
using PipeLeak.Cli.Gas;
using PipeLeak.Cli.Locate;
using PipeLeak.Cli.Materials;
using PipeLeak.Cli.Serve;
using PipeLeak.Cli.Spans;
using PipeLeak.Cli.Wave;

namespace PipeLeak.Cli;

internal static class Program
{
    public static RootCommand Commands() => new("Tells a crew where to dig for a leak.")
    {
        new LocateCommand(),
        new SpeedCommand(),
        new WaveCommand(),
        new GasCommand(),
        new DemoCommand(),
        new ServeCommand(),
        new KeyCommand(),
        new MosquittoCommand(),
        BackupCommand.Backup(),
        BackupCommand.Restore(),
        new SpanCommand(),
        new MaterialsCommand(),
    };

    private static Task<int> Main(string[] args) => Runner.RunAsync(Commands(), args, Console.Out, Console.Error);
}
