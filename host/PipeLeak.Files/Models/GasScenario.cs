using PipeLeak.Gas.Transient;

namespace PipeLeak.Files.Models;

/// <summary>A gas network, and what its file says about running it, in seconds and metres.</summary>
internal sealed record GasScenario(GasNetwork Network)
{
    public double? Duration { get; init; }

    public double? TimeStep { get; init; }

    public double? CellLength { get; init; }

    public IReadOnlyList<GasGauge> Gauges { get; init; } = [];
}

/// <summary>A place along a pipe whose pressure and flow are reported.</summary>
internal sealed record GasGauge(string Name, string Pipe, double Distance);
