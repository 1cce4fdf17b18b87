namespace PipeLeak.Gas.Steady;

/// <summary>Gas that leaves a line part of the way along.</summary>
/// <param name="DistanceFromInlet">In m.</param>
/// <param name="StandardFlow">In m³/s at 15 °C and 101,325 Pa.</param>
public readonly record struct SteadyLeak(double DistanceFromInlet, double StandardFlow);
