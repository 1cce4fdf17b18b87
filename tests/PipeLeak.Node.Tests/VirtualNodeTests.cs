using System.Buffers;
using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Protocol;
using MQTTnet.Server;
using PipeLeak.Protocol;
using PipeLeak.Records;
using PipeLeak.Simulation.Board;

namespace PipeLeak.Node.Tests;

public sealed class VirtualNodeTests : IAsyncLifetime
{
    private const string Id = "a-node-with-the-longest-id-there";

    private readonly int _port = FreePort();
    private readonly MqttServer _broker;

    public VirtualNodeTests() => _broker = new MqttServerFactory().CreateMqttServer(new MqttServerOptionsBuilder()
        .WithDefaultEndpoint()
        .WithDefaultEndpointBoundIPAddress(IPAddress.Loopback)
        .WithDefaultEndpointBoundIPV6Address(IPAddress.None)
        .WithDefaultEndpointPort(_port)
        .Build());

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public async ValueTask InitializeAsync() => await _broker.StartAsync();

    public ValueTask DisposeAsync()
    {
        _broker.Dispose();
        return ValueTask.CompletedTask;
    }

    [Fact(Timeout = 60_000)]
    public async Task StartAsync_GivesANodeThatUploadsTheLargestRecordWithinTheBudget()
    {
        var uploads = Channel.CreateUnbounded<byte[]>();
        _broker.InterceptingPublishAsync += published => published.ApplicationMessage.Topic == Topics.Block(Id)
            ? uploads.Writer.WriteAsync(published.ApplicationMessage.Payload.ToArray(), Cancellation).AsTask()
            : Task.CompletedTask;
        SensorSignal signal = Bench.Signal(30, time => 0.1 * double.CosPi(2000 * time), rate: 4000);
        await using VirtualNode node = await VirtualNode.StartAsync(Id, _port, signal, 1, cancellation: Cancellation);

        MqttApplicationMessage command = new MqttApplicationMessageBuilder()
            .WithTopic(Topics.Survey(Id))
            .WithPayload(new SurveyCommand(Bench.Start, 30, new Band(20, 3400)).Encode())
            .Build();
        await _broker.InjectApplicationMessage(new InjectedMqttApplicationMessage(command), Cancellation);
        var blocks = new List<RecordBlock>();
        while (blocks.Count == 0 || blocks.Count < blocks[0].Count)
        {
            blocks.Add(RecordBlock.Decode(await uploads.Reader.ReadAsync(Cancellation), out _)!);
        }

        var record = NodeRecord.Unpack(blocks);
        double rate = (record.Pulses[30].Position - record.Pulses[0].Position) / 30;
        Assert.Equal(node.CrystalError, (rate / record.SampleRate) - 1, tolerance: 0.02e-6);
        Assert.Equal(0, (Bench.Tone(record, 1000) - 0.1).Magnitude, tolerance: 0.002);
        Assert.InRange(node.UploadedBytes, blocks.Sum(block => block.Encode().Length), 100_000);
        TestContext.Current.TestOutputHelper!.WriteLine($"{node.UploadedBytes} bytes");
    }

    [Fact]
    public async Task StartAsync_WhenTheBrokerRefuses_SaysSo()
    {
        _broker.ValidatingConnectionAsync += connection =>
        {
            connection.ReasonCode = MqttConnectReasonCode.NotAuthorized;
            return Task.CompletedTask;
        };

        var refusal = await Assert.ThrowsAsync<MqttCommunicationException>(
            () => VirtualNode.StartAsync(Id, _port, Bench.Signal(0, _ => 0), 1, "wrong", Cancellation));
        Assert.Contains("NotAuthorized", refusal.Message);
    }

    [Theory]
    [InlineData(499)]
    [InlineData(96_001)]
    [InlineData(double.NaN)]
    public void SensorSignal_RefusesARateOutOfRange(double rate) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => new SensorSignal([0], rate, 0));

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
