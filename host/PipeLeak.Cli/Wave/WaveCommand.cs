using System.CommandLine;

namespace PipeLeak.Cli.Wave;

internal sealed class WaveCommand : Command
{
    public WaveCommand()
        : base("wave", "The pressure-wave bench: simulate a shot, plan one, or find a leak in its trace.")
    {
        Add(new WaveSimulateCommand());
        Add(new WaveLocateCommand());
        Add(new WavePlanCommand());
    }
}
