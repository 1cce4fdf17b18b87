namespace PipeLeak.Protocol;

/// <summary>The state of a node's sensors when it recorded. What could not be read is NaN.</summary>
public sealed class SensorReadings
{
    internal SensorReadings(SensorFaults faults, float battery, float staticPressure, float accelerationFullScale)
    {
        Faults = faults;
        Battery = battery;
        StaticPressure = staticPressure;
        AccelerationFullScale = accelerationFullScale;
    }

    /// <summary>What is wrong.</summary>
    public SensorFaults Faults { get; }

    /// <summary>In V, under load.</summary>
    public float Battery { get; }

    /// <summary>Gauge pressure in Pa.</summary>
    public float StaticPressure { get; }

    /// <summary>The m/s² that a sample of 1 stands for.</summary>
    public float AccelerationFullScale { get; }

    internal static SensorReadings Unread { get; } = new(SensorFaults.None, float.NaN, float.NaN, float.NaN);

    internal static SensorReadings Read(MessageReader reader) =>
        new((SensorFaults)reader.UInt16(), reader.Single(), reader.Single(), reader.Single());

    internal SensorReadings With(SensorFaults more) =>
        new(Faults | more, Battery, StaticPressure, AccelerationFullScale);

    internal void Write(MessageWriter writer)
    {
        writer.UInt16((int)Faults);
        writer.Single(Battery);
        writer.Single(StaticPressure);
        writer.Single(AccelerationFullScale);
    }
}
