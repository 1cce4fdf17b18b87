namespace PipeLeak.Gas.Transient;

/// <summary>What joins two junctions in the equations. The grid calls these in the order given here.</summary>
internal abstract class Branch(int from, int to)
{
    public int From { get; } = from;

    public int To { get; } = to;

    /// <summary>The kg/s that it takes from its first junction.</summary>
    public abstract double Inflow { get; }

    /// <summary>The kg/s that it gives to its second junction.</summary>
    public abstract double Outflow { get; }

    /// <summary>Starts a step, from a guess that carries on the given share of the last step's change.</summary>
    public abstract void Begin(double step, double trend);

    /// <summary>Adds the derivatives of what it takes from each junction by their pressures.</summary>
    public abstract void Linearise(double[] pressures, double time, JunctionMatrix matrix);

    /// <summary>Subtracts from each junction's surplus what it would take if their pressures stayed.</summary>
    /// <returns>The largest error in its own equations, as a share of the pressure.</returns>
    public abstract double Balance(double[] pressures, double time, double[] surplus);

    /// <summary>Follows a change in the junctions' pressures.</summary>
    /// <returns>Whether it could do so in full.</returns>
    public abstract bool Correct(double[] pressures, double[] changes);

    /// <summary>Returns to the start of the step.</summary>
    public abstract void Undo();

    /// <summary>No iteration takes more than half of a pressure away, so none is ever negative.</summary>
    public static bool Move(ref double pressure, double change)
    {
        bool whole = change > -pressure / 2;
        pressure = whole ? pressure + change : pressure / 2;
        return whole;
    }
}
