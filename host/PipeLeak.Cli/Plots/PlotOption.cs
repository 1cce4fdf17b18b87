using PipeLeak.Cli.Common;

namespace PipeLeak.Cli.Plots;

/// <summary>The --plot flag.</summary>
internal sealed class PlotOption(string description) : OutputOption("--plot", description, ".png", ".svg");
