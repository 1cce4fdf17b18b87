namespace PipeLeak.Hydraulics.Solver;

/// <summary>Something that a valve can draw from.</summary>
internal abstract class Boundary
{
    /// <summary>What valves draw from it during this step, in m³/s.</summary>
    public double Drawn { get; set; }

    /// <summary>Its head at the end of this step if valves drew that flow. It never rises with the flow.</summary>
    public abstract double HeadAt(double drawn);
}
