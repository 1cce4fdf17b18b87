using System;
using System.Device.Gpio;
using System.Device.I2s;
using nanoFramework.Hardware.Esp32;
using PipeLeak.Node.Board;

namespace PipeLeak.Node.Esp32;

/// <summary>The PCM1808. Its clocks run for as long as it has power, because it mutes whenever they restart.</summary>
internal sealed class I2sConverter : IConverter
{
    /// <summary>256 ms, which is how long a caller may stay away between two reads.</summary>
    private const int DmaBlocks = 16;

    /// <summary>DMA moves 32-bit samples, whatever a read returns.</summary>
    private const int DmaBlockSize = Frames.PerDmaBlock * 8;

    /// <summary>A stale block is copied well within this time, and a fresh one takes 16 ms to come.</summary>
    private const ulong StaleMicroseconds = 4000;

    private readonly GpioPin _pressureSelect;
    private readonly byte[] _stale = new byte[Frames.PerDmaBlock * Frames.Size];
    private I2sDevice? _device;

    public I2sConverter(GpioController gpio)
    {
        _pressureSelect = gpio.OpenPin(Pins.PressureSelect, PinMode.Output);
        Configuration.SetPinFunction(Pins.I2sMasterClock, DeviceFunction.I2S1_MCK);
        Configuration.SetPinFunction(Pins.I2sBitClock, DeviceFunction.I2S1_BCK);
        Configuration.SetPinFunction(Pins.I2sWordSelect, DeviceFunction.I2S1_WS);
        Configuration.SetPinFunction(Pins.I2sDataIn, DeviceFunction.I2S1_MDATA_IN);
    }

    public void Start() => _device ??= new I2sDevice(new I2sConnectionSettings(1)
    {
        Mode = I2sMode.Master | I2sMode.Rx,
        CommunicationFormat = I2sCommunicationFormat.I2S,
        ChannelFormat = I2sChannelFormat.RightLeft,
        BitsPerSample = I2sBitsPerSample.Bit16,
        SampleRate = Frames.Rate,
        BufferSize = DmaBlocks * DmaBlockSize,
    });

    /// <summary>Leaves nothing that would feed the unpowered converter through its inputs.</summary>
    public void Stop()
    {
        _pressureSelect.Write(PinValue.Low);
        _device?.Dispose();
        _device = null;
    }

    public void Select(ConverterInput input) =>
        _pressureSelect.Write(input == ConverterInput.Pressure ? PinValue.High : PinValue.Low);

    public void Record(byte[] frames, int count)
    {
        DropStaleBlocks();
        Continue(frames, 0, count);
    }

    public void Continue(byte[] frames, int first, int count)
    {
        I2sDevice device = _device ?? throw new InvalidOperationException("The converter is switched off.");
        device.Read(new SpanByte(frames, first * Frames.Size, count * Frames.Size));
    }

    /// <summary>The driver cannot be flushed, so this reads until it has had to wait for a block.</summary>
    private void DropStaleBlocks()
    {
        for (int block = 0; block <= DmaBlocks; block++)
        {
            ulong before = HighResTimer.GetCurrent();
            Continue(_stale, 0, Frames.PerDmaBlock);
            if (HighResTimer.GetCurrent() - before > StaleMicroseconds)
            {
                return;
            }
        }
    }
}
