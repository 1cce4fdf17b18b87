namespace PipeLeak.Gas.Watch;

/// <summary>A level line of one bore, with no offtake between its two meters.</summary>
/// <param name="Length">Metres between the pressure sensors.</param>
/// <param name="Diameter">The bore in metres.</param>
/// <param name="SoundSpeed">The isothermal sound speed, √(ZRT), in m/s. The watch refines it.</param>
public sealed record WatchedLine(double Length, double Diameter, double SoundSpeed)
{
    /// <summary>
    /// How far the meters may drift apart after the calibration, as a share of the flow; 0.003 by default.
    /// A smaller imbalance raises no alarm, however long it lasts.
    /// </summary>
    public double MeterDrift { get; init; } = 0.003;

    internal double Area => Math.PI * Diameter * Diameter / 4;

    /// <summary>The gas that the line holds for each pascal, in kg/Pa.</summary>
    internal double Capacity => Area * Length / (SoundSpeed * SoundSpeed);

    /// <summary>Inlet² less outlet² pressure over flow², in steady flow with a Darcy factor of one.</summary>
    internal double Resistance => Length * SoundSpeed * SoundSpeed / (Diameter * Area * Area);
}
