using System.IO.Ports;
using System.Text;
using PipeLeak.Node.Board;

namespace PipeLeak.Node.Esp32;

/// <summary>
/// The set-up console, on the boot loader's UART at 115,200 baud. USB belongs to the debugger, and managed code
/// cannot read from it.
/// </summary>
internal sealed class SerialConsole : IConsole
{
    /// <summary>Holds a pasted certificate while the interpreter catches up.</summary>
    private const int BufferSize = 4096;

    private readonly SerialPort _port = new("COM1", 115_200) { ReadBufferSize = BufferSize, WriteTimeout = 1000 };
    private readonly byte[] _line = new byte[BufferSize];
    private int _length;
    private bool _followsReturn;

    public SerialConsole() => _port.Open();

    public string? ReadLine(int timeoutMilliseconds)
    {
        var deadline = new Deadline(timeoutMilliseconds);
        do
        {
            for (int waiting = _port.BytesToRead; waiting > 0; waiting--)
            {
                if (Take((byte)_port.ReadByte()) is string line)
                {
                    return line;
                }
            }
        }
        while (deadline.Tick());

        return null;
    }

    public void WriteLine(string line) => _port.Write(line + "\r\n");

    /// <summary>The line that this byte ends, if any. Terminals end theirs with CR, LF or both.</summary>
    private string? Take(byte value)
    {
        bool isSecondHalf = value == '\n' && _followsReturn;
        _followsReturn = value == '\r';
        if (value != '\r' && value != '\n')
        {
            if (_length < BufferSize)
            {
                _line[_length++] = value;
            }

            return null;
        }

        int length = _length;
        _length = 0;
        if (length == BufferSize)
        {
            WriteLine("That line is too long, and was ignored.");
            return null;
        }

        return isSecondHalf ? null : Encoding.UTF8.GetString(_line, 0, length);
    }
}
