using System.Numerics;
using PipeLeak.Node.Board;
using PipeLeak.Protocol;
using PipeLeak.Records;
using PipeLeak.Simulation.Board;

namespace PipeLeak.Node.Tests;

/// <summary>A node on a virtual board, with a link that the test holds the other end of.</summary>
internal sealed class Bench : ILink
{
    public const string Id = "bench";
    public const long Start = 1_400_000_000;
    public const double SignalRate = 16000;

    private readonly Queue<(string Topic, byte[] Message)> _inbox = [];

    public Bench(
        SensorSignal? signal = null, BoardTraits? traits = null, Func<IGpsReceiver, IGpsReceiver>? receiver = null)
    {
        var board = new VirtualBoard(signal ?? Signal(0, _ => 0), traits ?? new BoardTraits());
        Node = new LeakNode(Id, board, receiver?.Invoke(board) ?? board, this);
    }

    public LeakNode Node { get; }

    public List<byte[]> Published { get; } = [];

    public bool LinkIsUp { get; set; } = true;

    public IEnumerable<RecordBlock> Blocks => Published.Select(message => RecordBlock.Decode(message, out _)!);

    /// <summary>
    /// A signal, given in seconds after the start, from a second before a record to a second after it.
    /// </summary>
    public static SensorSignal Signal(int duration, Func<double, double> at, double rate = SignalRate) => new(
        [.. Enumerable.Range(0, (int)((duration + 2) * rate)).Select(n => (float)at((n / rate) - 1))], rate, Start - 1);

    /// <summary>
    /// The amplitude and phase of a cosine over a record's whole seconds, on the time its pulses give.
    /// </summary>
    public static Complex Tone(NodeRecord record, double frequency)
    {
        Pulse first = record.Pulses[0], last = record.Pulses[^1];
        double span = last.Position - first.Position;
        Complex sum = 0;
        for (int n = (int)first.Position + 1; n < last.Position; n++)
        {
            double share = (n - first.Position) / span, time = double.Lerp(first.Second, last.Second, share);
            double hann = 1 - double.CosPi(2 * share);
            sum += Complex.FromPolarCoordinates(hann * record.Samples[n], -Math.Tau * frequency * time);
        }

        return 2 * sum / span;
    }

    public Outcome Send(string topic, byte[] message)
    {
        _inbox.Enqueue((topic, message));
        return Node.Step();
    }

    public Outcome Command(int duration, Band band, long start = Start) =>
        Send(Topics.Survey(Id), new SurveyCommand(start, duration, band).Encode());

    public NodeRecord Survey(int duration, Band band, long start = Start)
    {
        Published.Clear();
        Assert.Equal(Outcome.Uploaded, Command(duration, band, start));
        return NodeRecord.Unpack(Blocks);
    }

    void ILink.Subscribe(string topic)
    {
    }

    bool ILink.Publish(string topic, byte[] message)
    {
        if (LinkIsUp)
        {
            Published.Add(message);
        }

        return LinkIsUp;
    }

    byte[]? ILink.Receive(int timeoutMilliseconds, out string topic)
    {
        (topic, byte[]? message) = _inbox.Count > 0 ? _inbox.Dequeue() : ("", null!);
        return message;
    }
}
