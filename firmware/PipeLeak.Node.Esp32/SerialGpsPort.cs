using System.IO.Ports;
using System.Threading;
using nanoFramework.Hardware.Esp32;
using PipeLeak.Node.Board;

namespace PipeLeak.Node.Esp32;

/// <summary>The GPS receiver on the second UART, which is open only while the receiver has power.</summary>
internal sealed class SerialGpsPort : IGpsPort
{
    /// <summary>Eight seconds of a full line. The driver fills it even while the runtime is blocked.</summary>
    private const int BufferSize = 8192;

    private SerialPort? _port;

    public void Open()
    {
        if (_port == null)
        {
            Configuration.SetPinFunction(Pins.GpsTransmit, DeviceFunction.COM2_TX);
            Configuration.SetPinFunction(Pins.GpsReceive, DeviceFunction.COM2_RX);
            _port = new SerialPort("COM2", 9600) { ReadBufferSize = BufferSize, WriteTimeout = 1000 };
            _port.Open();
        }
    }

    public void Close()
    {
        _port?.Dispose();
        _port = null;
    }

    public int Read(byte[] buffer, int timeoutMilliseconds)
    {
        // SerialPort.Read waits for the whole count and throws on a timeout, so it is asked only for what has come.
        var deadline = new Deadline(timeoutMilliseconds);
        while (_port != null)
        {
            int waiting = _port.BytesToRead;
            if (waiting > 0)
            {
                return _port.Read(buffer, 0, waiting < buffer.Length ? waiting : buffer.Length);
            }

            if (!deadline.Tick())
            {
                return 0;
            }
        }

        Thread.Sleep(timeoutMilliseconds);
        return 0;
    }

    public void Write(byte[] bytes) => _port?.Write(bytes, 0, bytes.Length);
}
