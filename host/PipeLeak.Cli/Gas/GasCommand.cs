using System.CommandLine;

namespace PipeLeak.Cli.Gas;

internal sealed class GasCommand : Command
{
    public GasCommand()
        : base("gas", "Gas lines: steady pressures, transients in a network, and a leak watch on ordinary readings.")
    {
        Add(new GasOutletCommand());
        Add(new GasSweepCommand());
        Add(new GasFitCommand());
        Add(new GasLocateCommand());
        Add(new GasWatchCommand());
        Add(new GasSimulateCommand());
    }
}
