namespace PipeLeak.Pipes;

/// <summary>A kind of pipe, full of fluid, and the speed at which leak noise runs along it.</summary>
/// <param name="Material">The wall's material.</param>
/// <param name="Size">The cross-section.</param>
/// <param name="Fluid">What it carries.</param>
public sealed record Pipe(Material Material, PipeSize Size, Fluid Fluid)
{
    // An estimate: in gas the wall hardly yields, and composition and temperature set the speed.
    private const double GasSpeedTolerance = 0.05;

    /// <summary>The frequency in Hz at which the wall resonates as a ring. Leak noise travels only below it.</summary>
    public double RingFrequency =>
        Math.Sqrt(Material.YoungsModulus / (Material.Density * (1 - Material.PoissonRatio * Material.PoissonRatio)))
        / (2 * Math.PI * Size.MeanRadius);

    /// <summary>How far the real wave speed lies from <see cref="WaveSpeed"/> in 95% of cases, as a fraction.</summary>
    public double SpeedTolerance => Fluid.IsGas ? GasSpeedTolerance : Material.SpeedTolerance;

    /// <summary>The phase speed of the fluid-borne wave in m/s. It falls to zero near the ring frequency.</summary>
    /// <param name="frequency">In Hz; zero gives the long-wave speed that tables quote.</param>
    public double WaveSpeed(double frequency = 0)
    {
        // Lee and Yoon, equation 7, with the mean radius where the paper prints the diameter.
        double radius = Size.MeanRadius, omega = 2 * Math.PI * Require.NotNegative(frequency);
        double wallStiffness =
            Size.Wall * (Material.YoungsModulus / (radius * radius) - Material.Density * omega * omega);
        double fluidStiffness = 2 * Fluid.BulkModulus / radius;
        return wallStiffness > 0 ? Fluid.SoundSpeed / Math.Sqrt(1 + fluidStiffness / wallStiffness) : 0;
    }
}
