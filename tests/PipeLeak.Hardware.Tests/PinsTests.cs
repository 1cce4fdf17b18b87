using PipeLeak.Node.Esp32;

namespace PipeLeak.Hardware.Tests;

public class PinsTests
{
    private static readonly Dictionary<string, int> Firmware =
        typeof(Pins).GetFields().ToDictionary(field => field.Name, field => (int)field.GetRawConstantValue()!);

    private static readonly string[][] Rows = Design.Table("pins.md", "Constant");

    [Fact]
    public void Table_MatchesTheFirmware() =>
        Assert.Equal(Firmware, Rows.ToDictionary(row => row[0].Trim('`'), row => (int)Design.Number(row[1])));

    [Fact]
    public void Table_MatchesTheSchematic() =>
        Assert.All(Rows, row => Assert.Contains(($"IO{row[1]}", row[2]), Design.Labels("pin")));

    [Fact]
    public void Pins_AreUsedOnce() => Assert.Distinct(Firmware.Values);

    [Fact]
    public void Pins_AvoidStrappingUsbMemoryAndTheBootLoader() => Assert.DoesNotContain(
        Firmware, pin => pin.Value is <= 0 or 3 or 15 or 16 or 19 or 20 or (>= 22 and <= 37) or (>= 43 and <= 46));

    [Fact]
    public void CrewSwitch_IsOnAPinThatCanEndDeepSleep() =>
        Assert.InRange(Firmware[nameof(Pins.CrewSwitch)], 0, 21);
}
