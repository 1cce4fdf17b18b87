using System;

namespace PipeLeak.Protocol;

/// <summary>
/// Reads one message. After the first fault every field reads as zero or empty, so a decoder reads straight through
/// and asks <see cref="Finish"/> once.
/// </summary>
internal sealed class MessageReader
{
    private readonly byte[] _message;
    private readonly int _end;
    private int _position;
    private Refusal _refusal;

    public MessageReader(byte[] message, MessageKind kind)
    {
        _message = message;
        _end = message.Length - Envelope.ChecksumSize;
        _refusal = CheckEnvelope(kind);
    }

    /// <summary>Whether a message of any kind has a sound envelope.</summary>
    public static bool IsIntact(byte[] message) =>
        new MessageReader(message, MessageKind.Block)._refusal is Refusal.None or Refusal.WrongKind;

    public int UInt8() => (int)Integer(1);

    public int UInt16() => (int)Integer(2);

    public long UInt32() => Integer(4);

    public float Single() => Take(4) ? BitConverter.ToSingle(_message, _position - 4) : 0;

    public string Text()
    {
        var ascii = new char[UInt8()];
        for (int i = 0; i < ascii.Length; i++)
        {
            ascii[i] = (char)UInt8();
        }

        return new string(ascii);
    }

    public float[] Floats()
    {
        var values = new float[UInt8()];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Single();
        }

        return values;
    }

    public byte[] ByteList()
    {
        var bytes = new byte[UInt8()];
        if (Take(bytes.Length))
        {
            Array.Copy(_message, _position - bytes.Length, bytes, 0, bytes.Length);
        }

        return bytes;
    }

    public byte[] Rest()
    {
        var rest = new byte[_refusal == Refusal.None ? _end - _position : 0];
        Array.Copy(_message, _position, rest, 0, rest.Length);
        _position += rest.Length;
        return rest;
    }

    /// <summary>The first fault in the message's structure or, failing that, the given check of its fields.</summary>
    public Refusal Finish(Refusal check)
    {
        if (_refusal != Refusal.None)
        {
            return _refusal;
        }

        return _position < _end ? Refusal.TooLong : check;
    }

    private Refusal CheckEnvelope(MessageKind expected)
    {
        if (_end < Envelope.HeadSize)
        {
            return Refusal.Truncated;
        }

        if (UInt16() != Envelope.Magic)
        {
            return Refusal.NotPipeLeak;
        }

        if (UInt8() != Envelope.Version)
        {
            return Refusal.UnknownVersion;
        }

        int kind = UInt8();
        int length = UInt16();
        if (_message.Length != length || length > Envelope.MaxSize)
        {
            return _message.Length < length ? Refusal.Truncated : Refusal.TooLong;
        }

        if (BitConverter.ToUInt32(_message, _end) != Envelope.Checksum(_message, _end))
        {
            return Refusal.BadChecksum;
        }

        return kind == (int)expected ? Refusal.None : Refusal.WrongKind;
    }

    private long Integer(int size)
    {
        long value = 0;
        if (Take(size))
        {
            for (int i = 1; i <= size; i++)
            {
                value = (value << 8) | _message[_position - i];
            }
        }

        return value;
    }

    private bool Take(int size)
    {
        if (_refusal == Refusal.None && _position + size > _end)
        {
            _refusal = Refusal.Truncated;
        }

        if (_refusal != Refusal.None)
        {
            return false;
        }

        _position += size;
        return true;
    }
}
