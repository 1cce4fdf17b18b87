namespace PipeLeak.Node.Esp32;

/// <summary>The ESP32-S3's GPIO numbers, as wired in hardware/pins.md. Directions are the ESP32's.</summary>
internal static class Pins
{
    /// <summary>Out: the converter's system clock, 256 times the frame rate.</summary>
    public const int I2sMasterClock = 4;
    public const int I2sBitClock = 5;
    public const int I2sWordSelect = 6;
    public const int I2sDataIn = 7;

    public const int I2cData = 8;
    public const int I2cClock = 9;

    /// <summary>Out: high powers both sensors and both converters, which then need a second to settle.</summary>
    public const int AnalogPower = 10;

    /// <summary>Out: high powers the GPS receiver. Its backup supply is always on.</summary>
    public const int GpsPower = 11;

    /// <summary>Out: low puts the accelerometer on the converter's left input, and high the pressure.</summary>
    public const int PressureSelect = 12;

    /// <summary>In: low while a magnet closes the crew's switch. The board pulls it up.</summary>
    public const int CrewSwitch = 13;

    public const int GpsTransmit = 17;
    public const int GpsReceive = 18;
}
