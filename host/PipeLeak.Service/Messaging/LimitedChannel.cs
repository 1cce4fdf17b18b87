using System.Buffers;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using MQTTnet.Channel;
using MQTTnet.Exceptions;

namespace PipeLeak.Service.Messaging;

/// <summary>Ends a connection as soon as a packet announces too great a length, before memory is spent on it.</summary>
internal sealed class LimitedChannel(IMqttChannel inner) : IMqttChannel
{
    /// <summary>In bytes. A node's largest message is an eighth of it.</summary>
    public const int LargestPacket = 1 << 16;

    private int _headerBytes, _length, _bodyLeft;

    public X509Certificate2 ClientCertificate => inner.ClientCertificate;

    public EndPoint RemoteEndPoint => inner.RemoteEndPoint;

    public EndPoint LocalEndPoint => inner.LocalEndPoint;

    public bool IsSecureConnection => inner.IsSecureConnection;

    public Task ConnectAsync(CancellationToken cancellationToken) => inner.ConnectAsync(cancellationToken);

    public Task DisconnectAsync(CancellationToken cancellationToken) => inner.DisconnectAsync(cancellationToken);

    public Task WriteAsync(ReadOnlySequence<byte> buffer, bool isEndOfPacket, CancellationToken cancellationToken) =>
        inner.WriteAsync(buffer, isEndOfPacket, cancellationToken);

    public async Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken)
    {
        int read = await inner.ReadAsync(buffer, offset, count, cancellationToken);
        Follow(buffer.AsSpan(offset, read));
        return read;
    }

    public void Dispose() => inner.Dispose();

    /// <summary>A packet is a type byte, a length in 7-bit digits from the lowest, and a body (MQTT, 2.2).</summary>
    private void Follow(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            int skipped = Math.Min(_bodyLeft, bytes.Length);
            _bodyLeft -= skipped;
            if (skipped == 0 && _headerBytes++ > 0)
            {
                AddDigit(bytes[0]);
            }

            bytes = bytes[Math.Max(skipped, 1)..];
        }
    }

    private void AddDigit(byte digit)
    {
        int place = _headerBytes - 2;
        _length |= (digit & 0x7F) << (7 * place);
        if (place > 3 || _length > LargestPacket)
        {
            throw new MqttCommunicationException($"A packet is over {LargestPacket} bytes.");
        }

        if (digit < 0x80)
        {
            (_bodyLeft, _length, _headerBytes) = (_length, 0, 0);
        }
    }
}
