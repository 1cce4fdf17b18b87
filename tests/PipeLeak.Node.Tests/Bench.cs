using System.Numerics;
using PipeLeak.Node.Board;
using PipeLeak.Node.Uplink;
using PipeLeak.Protocol;
using PipeLeak.Records;
using PipeLeak.Simulation.Board;

namespace PipeLeak.Node.Tests;

/// <summary>The survey step on a virtual board, with no partner.</summary>
internal sealed class Bench : IExchange, IOutbox
{
    public const string Id = "bench";
    public const long Start = 1_400_000_000;
    public const double SignalRate = 16000;

    private readonly SurveyStep _step;

    public Bench(
        SensorSignal? signal = null, BoardTraits? traits = null, Func<IGpsReceiver, IGpsReceiver>? receiver = null)
    {
        var board = new VirtualBoard(signal ?? Signal(0, _ => 0), traits ?? new BoardTraits());
        _step = new SurveyStep(Id, board, receiver?.Invoke(board) ?? board);
    }

    /// <summary>The blocks of the last survey.</summary>
    public List<byte[]> Published { get; } = [];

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

    /// <summary>False if the start was out of reach.</summary>
    public bool Command(int duration, Band band, long start = Start)
    {
        var survey = new SurveyCommand(start, duration, band);
        Published.Clear();
        if (!_step.Capture(survey))
        {
            return false;
        }

        _step.Compute(survey, [], this, this);
        return true;
    }

    public NodeRecord Survey(int duration, Band band, long start = Start)
    {
        Assert.True(Command(duration, band, start));
        return NodeRecord.Unpack(Blocks);
    }

    bool IExchange.Publish(string topic, byte[] message) => true;

    byte[]? IExchange.Await(string topic, int timeoutMilliseconds) => null;

    void IOutbox.Add(string topic, byte[] message)
    {
        if (topic == Topics.Block(Id))
        {
            Published.Add(message);
        }
    }
}
