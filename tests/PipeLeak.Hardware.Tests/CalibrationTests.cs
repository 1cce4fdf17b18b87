using PipeLeak.Protocol;
using static PipeLeak.Hardware.Tests.Design;

namespace PipeLeak.Hardware.Tests;

/// <summary>The firmware's defaults against the scale factors in hardware/pins.md.</summary>
public class CalibrationTests
{
    private const double Gravity = 9.80665;

    private readonly Calibration _defaults = new();

    [Fact]
    public void AccelerationFullScale_IsTheBoards() => Assert.Equal(
        Gravity * Scale("PCM1808 full scale") / (Scale("Accelerometer") * Scale("Accelerometer gain")),
        _defaults.AccelerationFullScale, 1e-3);

    [Fact]
    public void Pressure_IsScaledAsOnTheBoard()
    {
        Assert.Equal(Scale("Transducer span"), _defaults.PressureSpan);
        Assert.Equal(Scale("Fast pressure gain"), _defaults.FastPressureGain, 1e-6);
    }

    [Fact]
    public void CouplingCorners_AreTheBoards() =>
        Assert.Equal([(float)Scale("AC coupling"), (float)Scale("Digital high-pass")], _defaults.CouplingCorners);

    [Fact]
    public void Dividers_AreTheBoards() =>
        Assert.Equal(Enumerable.Range(0, 4).Select(input => (float)Scale($"AIN{input} divider")), _defaults.Dividers);
}
