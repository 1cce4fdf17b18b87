namespace PipeLeak.Simulation.Board;

/// <summary>True time on a virtual board, and what its crystal makes of it. Both are in seconds.</summary>
internal sealed class VirtualClock(BoardTraits traits)
{
    private const double PowerUpTime = -5;

    /// <summary>The time constant with which the board warms.</summary>
    private const double Warming = 20;

    /// <summary>Since the signal's first second. It moves only while the node waits, and then at once.</summary>
    public double Now { get; set; } = PowerUpTime;

    public double CrystalAt(double time)
    {
        double warm = Math.Max(0, time);
        return (time * (1 + traits.CrystalError))
            + (traits.CrystalDrift * (warm + (Warming * double.ExpM1(-warm / Warming))));
    }

    /// <summary>The inverse of <see cref="CrystalAt"/>. Each pass gains four digits.</summary>
    public double TimeAt(double crystal)
    {
        double time = crystal;
        for (int pass = 0; pass < 4; pass++)
        {
            time += crystal - CrystalAt(time);
        }

        return time;
    }
}
