using PipeLeak.Pipes;

namespace PipeLeak.Hydraulics;

/// <summary>Halliwell's wave speed in a thick-walled elastic pipe that is anchored along its length.</summary>
internal static class Halliwell
{
    public static double WaveSpeed(Material material, double bore, double wall) =>
        Fluid.Water.SoundSpeed / Math.Sqrt(
            1 + Fluid.Water.BulkModulus / material.YoungsModulus * WallFactor(material.PoissonRatio, bore, wall));

    /// <summary>ψ: the bore's area grows by the share ψ/E for each pascal. A thin wall has (1 − ν²) D/e.</summary>
    public static double WallFactor(double poissonRatio, double bore, double wall) =>
        2 * (1 + poissonRatio) + bore * bore * (1 - poissonRatio * poissonRatio) / (wall * (bore + wall));
}
