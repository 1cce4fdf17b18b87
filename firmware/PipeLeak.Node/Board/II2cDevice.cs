namespace PipeLeak.Node.Board;

/// <summary>One address on an I2C bus. Each call is false unless the chip acknowledged all of it.</summary>
internal interface II2cDevice
{
    bool Write(byte[] bytes);

    /// <summary>Writes, and after a repeated start fills <paramref name="answer"/>.</summary>
    bool WriteRead(byte[] bytes, byte[] answer);
}
