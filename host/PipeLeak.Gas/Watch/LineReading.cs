namespace PipeLeak.Gas.Watch;

/// <summary>What both ends of a line read at one moment. A value that is missing is NaN.</summary>
/// <param name="Time">Seconds from any origin.</param>
/// <param name="InletPressure">Pa, absolute.</param>
/// <param name="OutletPressure">Pa, absolute.</param>
/// <param name="InletFlow">kg/s into the line.</param>
/// <param name="OutletFlow">kg/s out of the line.</param>
public readonly record struct LineReading(
    double Time, double InletPressure, double OutletPressure, double InletFlow, double OutletFlow);
