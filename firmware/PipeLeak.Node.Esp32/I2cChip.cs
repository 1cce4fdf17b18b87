using System.Device.I2c;
using nanoFramework.Hardware.Esp32;
using PipeLeak.Node.Board;

namespace PipeLeak.Node.Esp32;

/// <summary>A chip on the first I2C bus.</summary>
internal sealed class I2cChip : II2cDevice
{
    private readonly I2cDevice _device;

    public I2cChip(int address)
    {
        Configuration.SetPinFunction(Pins.I2cData, DeviceFunction.I2C1_DATA);
        Configuration.SetPinFunction(Pins.I2cClock, DeviceFunction.I2C1_CLOCK);
        _device = new I2cDevice(new I2cConnectionSettings(1, address, I2cBusSpeed.StandardMode));
    }

    public bool Write(byte[] bytes) => _device.Write(bytes).Status == I2cTransferStatus.FullTransfer;

    public bool WriteRead(byte[] bytes, byte[] answer) =>
        _device.WriteRead(bytes, answer).Status == I2cTransferStatus.FullTransfer;
}
