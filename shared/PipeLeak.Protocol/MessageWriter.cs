using System;

namespace PipeLeak.Protocol;

/// <summary>Writes one message, little-endian, into a buffer that the caller may use again.</summary>
internal sealed class MessageWriter
{
    private readonly byte[] _buffer;
    private int _length;

    /// <summary>Starts a message whose fields were checked with the given result.</summary>
    public MessageWriter(byte[] buffer, MessageKind kind, Refusal check)
    {
        Require(check);
        _buffer = buffer;
        UInt16(Envelope.Magic);
        UInt8(Envelope.Version);
        UInt8((int)kind);
        UInt16(0);
    }

    public void UInt8(int value) => Integer(value, 1);

    public void UInt16(int value) => Integer(value, 2);

    public void UInt32(long value) => Integer(value, 4);

    public void Single(float value) => Bytes(BitConverter.GetBytes(value));

    public void Text(string ascii)
    {
        UInt8(ascii.Length);
        for (int i = 0; i < ascii.Length; i++)
        {
            UInt8(ascii[i]);
        }
    }

    public void Floats(float[] values)
    {
        UInt8(values.Length);
        foreach (float value in values)
        {
            Single(value);
        }
    }

    public void ByteList(byte[] bytes)
    {
        UInt8(bytes.Length);
        Bytes(bytes);
    }

    public void Bytes(byte[] bytes) => Array.Copy(bytes, 0, _buffer, Reserve(bytes.Length), bytes.Length);

    /// <summary>Fills in the length and the checksum, and returns a copy of the message.</summary>
    public byte[] Seal()
    {
        var message = new byte[_length + Envelope.ChecksumSize];
        _buffer[Envelope.HeadSize - 2] = (byte)message.Length;
        _buffer[Envelope.HeadSize - 1] = (byte)(message.Length >> 8);
        UInt32(Envelope.Checksum(_buffer, _length));
        Array.Copy(_buffer, message, message.Length);
        return message;
    }

    private static void Require(Refusal check)
    {
        if (check != Refusal.None)
        {
            throw new InvalidOperationException("The message would be refused: " + check.ToString() + ".");
        }
    }

    private void Integer(long value, int size)
    {
        int at = Reserve(size);
        for (int i = 0; i < size; i++)
        {
            _buffer[at + i] = (byte)(value >> (8 * i));
        }
    }

    private int Reserve(int size)
    {
        Require(_length + size <= _buffer.Length ? Refusal.None : Refusal.TooLong);
        _length += size;
        return _length - size;
    }
}
