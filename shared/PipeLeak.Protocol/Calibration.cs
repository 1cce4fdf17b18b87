namespace PipeLeak.Protocol;

/// <summary>From a node's counts and volts to physical units. The defaults are the reference board's.</summary>
public sealed class Calibration
{
    /// <summary>In m/s², at the converter's full scale: 0.001 to 10,000. The default is 3.75 g.</summary>
    public float AccelerationFullScale { get; set; } = 36.775f;

    /// <summary>In Pa, from 10% to 90% of the transducer's supply: up to 100 MPa, or 0 if none is fitted.</summary>
    public float PressureSpan { get; set; } = 1.6e6f;

    /// <summary>The gauge pressure in Pa at 10% of that supply: within ±1 MPa.</summary>
    public float PressureZero { get; set; }

    /// <summary>From the transducer to the converter's input: 0.01 to 1,000.</summary>
    public float FastPressureGain { get; set; } = 0.5f;

    /// <summary>In Hz, of up to four first-order high-passes in that path: 0.001 to 100 each.</summary>
    public float[] CouplingCorners { get; set; } = new[] { 2, 0.3f };

    /// <summary>The share, 0.01 to 1, of pressure, battery, bias and supply that reaches AIN0 to AIN3.</summary>
    public float[] Dividers { get; set; } = new[] { 0.5f, 0.5f, 0.5f, 0.5f };

    internal bool IsValid =>
        IsWithin(AccelerationFullScale, 1e-3f, 1e4f) && IsWithin(PressureSpan, 0, 1e8f)
        && IsWithin(PressureZero, -1e6f, 1e6f) && IsWithin(FastPressureGain, 0.01f, 1e3f)
        && CouplingCorners.Length <= 4 && AreWithin(CouplingCorners, 1e-3f, 100)
        && Dividers.Length == 4 && AreWithin(Dividers, 0.01f, 1);

    internal static Calibration Read(MessageReader reader) => new()
    {
        AccelerationFullScale = reader.Single(),
        PressureSpan = reader.Single(),
        PressureZero = reader.Single(),
        FastPressureGain = reader.Single(),
        CouplingCorners = reader.Floats(),
        Dividers = reader.Floats(),
    };

    internal void Write(MessageWriter writer)
    {
        writer.Single(AccelerationFullScale);
        writer.Single(PressureSpan);
        writer.Single(PressureZero);
        writer.Single(FastPressureGain);
        writer.Floats(CouplingCorners);
        writer.Floats(Dividers);
    }

    /// <summary>
    /// The converter spans 0.6 of the supply in 65,536 counts and the transducer 0.8 of it, so the supply cancels.
    /// </summary>
    internal double PascalsPerCount => PressureSpan / 0.8 * 0.6 / 65536 / FastPressureGain;

    // Comparisons do not exclude NaN on nanoFramework.
    private static bool IsWithin(float value, float least, float most) =>
        !double.IsNaN(value) && value >= least && value <= most;

    private static bool AreWithin(float[] values, float least, float most)
    {
        foreach (float value in values)
        {
            if (!IsWithin(value, least, most))
            {
                return false;
            }
        }

        return true;
    }
}
