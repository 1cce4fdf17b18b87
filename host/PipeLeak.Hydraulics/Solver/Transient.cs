namespace PipeLeak.Hydraulics.Solver;

/// <summary>The outcome of a run. Extremes are taken over every step, and not only over the samples.</summary>
/// <param name="TimeStep">In s.</param>
/// <param name="SampleRate">Of the traces, whose first sample is at time zero.</param>
/// <param name="Traces">One for each gauge.</param>
/// <param name="Junctions">In the network's order.</param>
/// <param name="Pipes">In the network's order.</param>
/// <param name="Warnings">Whatever makes the run less true or the pipe unsafe.</param>
internal sealed record Transient(
    double TimeStep,
    double SampleRate,
    IReadOnlyList<GaugeTrace> Traces,
    IReadOnlyList<JunctionEnvelope> Junctions,
    IReadOnlyList<PipeEnvelope> Pipes,
    IReadOnlyList<string> Warnings);

internal sealed record GaugeTrace(string Name, double[] Heads);

internal sealed record JunctionEnvelope(string Name, double SteadyHead, double HighestHead, double LowestHead);

/// <summary>A pipe's grid, the share by which that lengthens its crossing time, and gauge pressures in Pa.</summary>
internal sealed record PipeEnvelope(
    string From,
    string To,
    double WaveSpeed,
    int Reaches,
    double GridAdjustment,
    double HighestPressure,
    double LowestPressure,
    double? Rating);
