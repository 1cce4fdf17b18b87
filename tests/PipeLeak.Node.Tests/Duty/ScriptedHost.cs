using PipeLeak.Node.Board;
using PipeLeak.Node.Setup;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Tests.Duty;

/// <summary>A link to a broker and a host: a persistent session, retained messages, confirmations.</summary>
internal sealed class ScriptedHost(Site site) : ILink
{
    private readonly Dictionary<string, byte[]> _retained = [];
    private readonly List<(double Time, string Topic, byte[] Message)> _queued = [];

    public Func<LinkFault> OnConnect { get; set; } = () => LinkFault.None;

    /// <summary>Whether publishing this block breaks the link.</summary>
    public Func<RecordBlock, bool> Breaks { get; set; } = _ => false;

    public bool Confirms { get; set; } = true;

    public HashSet<string> Subscriptions { get; } = [];

    public HashSet<string> PublishedTopics { get; } = [];

    public List<double> ConnectTimes { get; } = [];

    public Provisioning? Setup { get; private set; }

    public List<RecordBlock> Blocks { get; } = [];

    public List<NodeHealth> Health { get; } = [];

    /// <summary>The starts of the records that came whole, in seconds after midnight and in order of time.</summary>
    public long[] Records =>
    [
        .. Blocks.GroupBy(block => block.Header.Survey.StartSecond)
            .Where(record => record.DistinctBy(block => block.Index).Count() == record.First().Count)
            .Select(record => record.Key - Site.Midnight).Order(),
    ];

    public bool IsConnected { get; private set; }

    public int SignalStrength => -71;

    public void Retain(string topic, byte[] message) => _retained[topic] = message;

    public void Send(string topic, byte[] message, double at = 0) => _queued.Add((at, topic, message));

    public void Order(long start, double at = 0, int duration = 1) => Send(
        Topics.Survey(Site.Id), new SurveyCommand(Site.Midnight + start, duration, new Band(20, 400)).Encode(), at);

    public LinkFault Connect(Provisioning setup, int timeoutMilliseconds)
    {
        Setup = setup;
        ConnectTimes.Add(site.Now);
        LinkFault fault = OnConnect();
        site.Pause(fault == LinkFault.None ? 3000 : timeoutMilliseconds);
        IsConnected = fault == LinkFault.None;
        return fault;
    }

    public void Disconnect() => IsConnected = false;

    public bool Subscribe(string topic)
    {
        Subscriptions.Add(topic);
        if (_retained.TryGetValue(topic, out byte[]? message))
        {
            Send(topic, message);
        }

        return IsConnected;
    }

    public bool Publish(string topic, byte[] message)
    {
        Assert.True(IsConnected, "M2Mqtt would queue this without bound.");
        site.Pause(100);
        PublishedTopics.Add(topic);
        if (topic == Topics.Health(Setup!.Id))
        {
            Health.Add(NodeHealth.Decode(message, out _)!);
        }
        else if (topic == Topics.Block(Setup.Id))
        {
            Store(Assert.IsType<RecordBlock>(RecordBlock.Decode(message, out _)));
        }

        return IsConnected;
    }

    public byte[]? Receive(int timeoutMilliseconds, out string topic)
    {
        int next = IsConnected ? _queued.FindIndex(queued => queued.Time <= site.Now) : -1;
        site.Pause(next < 0 ? timeoutMilliseconds : 1);
        (_, topic, byte[]? message) = next < 0 ? (0, "", null!) : _queued[next];
        if (next >= 0)
        {
            _queued.RemoveAt(next);
        }

        return message;
    }

    private void Store(RecordBlock block)
    {
        IsConnected = !Breaks(block);
        if (!IsConnected)
        {
            return;
        }

        Blocks.Add(block);
        long start = block.Header.Survey.StartSecond;
        if (Confirms && Records.Contains(start - Site.Midnight))
        {
            Send(Topics.Stored(Setup!.Id), new RecordStored(start).Encode(), site.Now + 0.5);
        }
    }
}
