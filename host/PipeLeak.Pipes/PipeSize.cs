namespace PipeLeak.Pipes;

/// <summary>The cross-section of a pipe.</summary>
public sealed record PipeSize
{
    /// <summary>Describes a cross-section.</summary>
    /// <param name="outerDiameter">In m.</param>
    /// <param name="wall">The wall's thickness in m, less than half the outer diameter.</param>
    public PipeSize(double outerDiameter, double wall)
    {
        OuterDiameter = Require.Positive(outerDiameter);
        Wall = Require.Between(Require.Positive(wall), 0, 0.49 * outerDiameter, nameof(wall));
    }

    /// <summary>The outer diameter, in m.</summary>
    public double OuterDiameter { get; }

    /// <summary>The wall's thickness, in m.</summary>
    public double Wall { get; }

    /// <summary>The inner diameter, in m.</summary>
    public double Bore => OuterDiameter - 2 * Wall;

    /// <summary>The radius at the middle of the wall, in m.</summary>
    internal double MeanRadius => (OuterDiameter - Wall) / 2;
}
