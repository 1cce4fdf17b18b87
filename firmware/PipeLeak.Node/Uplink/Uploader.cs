using PipeLeak.Node.Board;
using PipeLeak.Node.Storage;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Uplink;

/// <summary>Sends the backlog, newest record first, one message at a time so that commands are heard.</summary>
internal sealed class Uploader
{
    /// <summary>The most records sent and unconfirmed, so that an absent host costs little energy.</summary>
    private const int Window = 2;
    private const int FirstResendMilliseconds = 30_000, LongestResendMilliseconds = 900_000;

    private readonly string _id;
    private readonly Backlog _backlog;
    private readonly Connection _connection;
    private readonly IPower _power;

    public Uploader(string id, Backlog backlog, Connection connection, IPower power)
    {
        _id = id;
        _backlog = backlog;
        _connection = connection;
        _power = power;
    }

    public bool HasWork => Next() != null;

    /// <summary>Sends the next message, if one is due. One that fails is the next again.</summary>
    public void Step()
    {
        if (Next() is not { } record)
        {
            return;
        }

        int index = record.IsSent ? 0 : record.Sent;
        if (_backlog.Read(record, index) is not { } message
            || !_connection.Publish(Topics.Of(_id, (string)record.Leaves[index]!), message))
        {
            return;
        }

        record.Sent = index + 1;
        if (record.IsSent)
        {
            record.ResendAt = _power.UptimeMilliseconds
                + BackOff.After(++record.Rounds, FirstResendMilliseconds, LongestResendMilliseconds);
        }
    }

    private KeptRecord? Next()
    {
        for (int i = _backlog.Count - 1; i >= 0 && i >= _backlog.Count - Window; i--)
        {
            if (!_backlog[i].IsSent || _power.UptimeMilliseconds >= _backlog[i].ResendAt)
            {
                return _backlog[i];
            }
        }

        return null;
    }
}
