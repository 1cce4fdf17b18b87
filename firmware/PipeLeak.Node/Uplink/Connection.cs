using System.Collections;
using PipeLeak.Node.Board;
using PipeLeak.Node.Setup;
using PipeLeak.Node.Storage;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Uplink;

/// <summary>The link, connected when it is needed, with back-off when it fails.</summary>
internal sealed class Connection : IExchange
{
    /// <summary>The most messages held while a survey waits for a partner. Beyond it the oldest is lost.</summary>
    public const int MaxHeld = 32;

    private const int ConnectMilliseconds = 30_000, FloodMilliseconds = 1000;
    private const int FirstRetryMilliseconds = 2000, LongestRetryMilliseconds = 300_000;

    private readonly ILink _link;
    private readonly IPower _power;
    private readonly Provisioning _setup;
    private readonly Journal _journal;
    private readonly ArrayList _heldTopics = new(), _heldMessages = new();
    private string[] _partners = new string[0];
    private long _retryAt;
    private int _failures;

    public Connection(ILink link, IPower power, Provisioning setup, Journal journal)
    {
        _link = link;
        _power = power;
        _setup = setup;
        _journal = journal;
    }

    public bool IsOpen { get; private set; }

    /// <summary>The connections made since boot.</summary>
    public int Count { get; private set; }

    /// <summary>The failures since boot.</summary>
    public int Failures { get; private set; }

    /// <summary>Listens for these nodes' probes, from now on and on every later connection.</summary>
    public void Follow(string[] partners)
    {
        _partners = partners;
        if (IsOpen && !SubscribeToProbes())
        {
            Fail(LinkFault.Lost);
        }
    }

    /// <summary>Connects, unless it is connected or backing off.</summary>
    public bool Open()
    {
        if (IsOpen && !_link.IsConnected)
        {
            Fail(LinkFault.Lost);
        }

        if (IsOpen || _power.UptimeMilliseconds < _retryAt)
        {
            return IsOpen;
        }

        LinkFault fault = _link.Connect(_setup, ConnectMilliseconds);
        if (fault != LinkFault.None || !Subscribe())
        {
            return Fail(fault == LinkFault.None ? LinkFault.Refused : fault);
        }

        Count++;
        IsOpen = true;
        return true;
    }

    public bool Publish(string topic, byte[] message)
    {
        if (!Open())
        {
            return false;
        }

        // Only a delivery ends the back-off: a broker may accept every connection and then drop it.
        bool delivered = _link.Publish(topic, message) || Fail(LinkFault.Lost);
        _failures = delivered ? 0 : _failures;
        return delivered;
    }

    /// <summary>The next message on any topic, or null if none comes in time. It does not connect.</summary>
    public byte[]? Receive(int timeoutMilliseconds, out string topic)
    {
        if (_heldTopics.Count > 0)
        {
            topic = (string)_heldTopics[0]!;
            return TakeHeld(0);
        }

        if (IsOpen)
        {
            return _link.Receive(timeoutMilliseconds, out topic);
        }

        _power.Pause(timeoutMilliseconds);
        topic = "";
        return null;
    }

    public byte[]? Await(string topic, int timeoutMilliseconds)
    {
        long deadline = _power.UptimeMilliseconds + timeoutMilliseconds;
        int held = _heldTopics.IndexOf(topic);
        if (held >= 0)
        {
            return TakeHeld(held);
        }

        while (Open())
        {
            long left = deadline - _power.UptimeMilliseconds;
            byte[]? message = _link.Receive(left > 0 ? (int)left : 0, out string from);
            if (message == null || from == topic)
            {
                return message;
            }

            Hold(from, message);
            if (left < -FloodMilliseconds)
            {
                break; // A flood of other messages must not keep the survey waiting.
            }
        }

        return null;
    }

    private void Hold(string topic, byte[] message)
    {
        if (_heldTopics.Count == MaxHeld)
        {
            TakeHeld(0);
        }

        _heldTopics.Add(topic);
        _heldMessages.Add(message);
    }

    private byte[] TakeHeld(int index)
    {
        var message = (byte[])_heldMessages[index]!;
        _heldTopics.RemoveAt(index);
        _heldMessages.RemoveAt(index);
        return message;
    }

    /// <summary>On every connection, since the broker may have lost the session. It repeats what is retained.</summary>
    private bool Subscribe() =>
        _link.Subscribe(Topics.Settings(_setup.Id)) && _link.Subscribe(Topics.Crew(_setup.Id))
        && _link.Subscribe(Topics.Stored(_setup.Id)) && _link.Subscribe(Topics.Survey(_setup.Id))
        && _link.Subscribe(Topics.Capture(_setup.Id)) && SubscribeToProbes();

    /// <summary>A broker that refuses a partner's probes costs the narrow band, and not the connection.</summary>
    private bool SubscribeToProbes()
    {
        foreach (string partner in _partners)
        {
            _link.Subscribe(Topics.Probe(partner));
        }

        return _link.IsConnected;
    }

    private bool Fail(LinkFault fault)
    {
        IsOpen = false;
        _link.Disconnect();
        Failures++;
        _journal.LinkFailures++;
        _journal.LastLinkFault = fault;
        _retryAt = _power.UptimeMilliseconds
            + BackOff.After(++_failures, FirstRetryMilliseconds, LongestRetryMilliseconds);
        return false;
    }
}
