using System.Buffers.Binary;
using PipeLeak.Node.Board;

namespace PipeLeak.Simulation.Board;

/// <summary>An ADS1115's registers, behind the board's dividers of one half. It is busy for the first poll.</summary>
internal sealed class VirtualVoltmeter(VirtualClock clock, BoardTraits traits) : II2cDevice
{
    private const int Idle = 0x8000;
    private static readonly double[] Ranges = [6.144, 4.096, 2.048, 1.024, 0.512, 0.256, 0.256, 0.256];

    private int _config = 0x8583;
    private short _conversion;

    public bool Write(byte[] bytes)
    {
        _config = BinaryPrimitives.ReadUInt16BigEndian(bytes.AsSpan(1)) & ~Idle;
        return traits.HasVoltmeter;
    }

    public bool WriteRead(byte[] bytes, byte[] answer)
    {
        BinaryPrimitives.WriteInt16BigEndian(answer, bytes[0] == 0 ? _conversion : (short)_config);
        if ((_config & Idle) == 0)
        {
            double counts = 32768 * (Volts((_config >> 12) & 7) / 2) / Ranges[(_config >> 9) & 7];
            _conversion = (short)Math.Clamp(Math.Round(counts), short.MinValue, short.MaxValue);
            _config |= Idle;
        }

        return traits.HasVoltmeter;
    }

    private double Volts(int multiplexer) => multiplexer switch
    {
        4 => traits.Supply * (0.1 + (0.8 * traits.Pressure(clock.Now) / 1.6e6)),
        5 => traits.Battery,
        6 => traits.Supply * traits.Bias,
        7 => traits.Supply,
        _ => throw new NotSupportedException("The board has no differential input."),
    };
}
