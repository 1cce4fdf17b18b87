using System;
using PipeLeak.Node.Board;

namespace PipeLeak.Node.Sensors;

/// <summary>
/// TI's 16-bit voltmeter, single-ended on its ±4.096 V range. No input may exceed its supply by 0.3 V. It powers
/// down after each reading.
/// </summary>
internal sealed class Ads1115
{
    /// <summary>With ADDR tied to ground.</summary>
    public const int Address = 0x48;

    private const double VoltsPerCount = 4.096 / 32768;

    /// <summary>A poll takes at least 0.1 ms at 400 kHz, so this outlasts a conversion twice over.</summary>
    private const int MostPolls = 200;
    private const int MuxShift = 12;

    private readonly II2cDevice _chip;
    private readonly byte[] _command = new byte[3], _pointer = new byte[1], _answer = new byte[2];

    public Ads1115(II2cDevice chip) => _chip = chip;

    private enum Register
    {
        Conversion = 0,
        Config = 1,
    }

    [Flags]
    private enum Config
    {
        ComparatorOff = 0x0003,
        DataRate128 = 0x0080,
        SingleShot = 0x0100,
        Pga4096 = 0x0200,
        MuxAgainstGround = 0x4000,

        /// <summary>Written, it starts a conversion. Read, it says that none is running.</summary>
        OperationalStatus = 0x8000,
    }

    /// <summary>The volts on AIN0 to AIN3, or NaN if the chip does not answer. It blocks for about 8 ms.</summary>
    public double Read(int input)
    {
        int config = (input << MuxShift) | (int)(Config.OperationalStatus | Config.MuxAgainstGround | Config.Pga4096
            | Config.SingleShot | Config.DataRate128 | Config.ComparatorOff);
        _command[0] = (byte)Register.Config;
        _command[1] = (byte)(config >> 8);
        _command[2] = (byte)config;
        bool started = _chip.Write(_command);
        for (int poll = 0; started && poll < MostPolls && TryRead(Register.Config, out int status); poll++)
        {
            // A chip that was reset meanwhile is idle too, but has lost its settings.
            if (status == config)
            {
                return TryRead(Register.Conversion, out int counts) ? (short)counts * VoltsPerCount : double.NaN;
            }
        }

        return double.NaN;
    }

    private bool TryRead(Register register, out int value)
    {
        _pointer[0] = (byte)register;
        bool answered = _chip.WriteRead(_pointer, _answer);
        value = (_answer[0] << 8) | _answer[1];
        return answered;
    }
}
