using PipeLeak.Node.Board;
using PipeLeak.Node.Sensors;
using PipeLeak.Node.Uplink;
using PipeLeak.Protocol;
using PipeLeak.Records;
using PipeLeak.Simulation.Board;

namespace PipeLeak.Node.Tests;

public class PressureTests
{
    private const double Static = 400e3;

    [Theory]
    [InlineData(3, 0, 1.2345, 100e3)]
    [InlineData(10, 0, 1.2345, 100e3)]
    [InlineData(4, 10, 2.01, 100e3)]
    [InlineData(4, 10, 6.789, -100e3)]
    [InlineData(4, 10, 8.299, -100e3)]
    public void Unpack_OfAWaveFront_GivesItsPascalsAndItsTime(int duration, int watch, double at, double jump)
    {
        double Truth(double time) => Static + (jump * (1 + Math.Tanh((time - at) / 0.004)) / 2);
        var command = new PressureCommand(Bench.Start, duration, watch, watch > 0 ? 20_000 : 0);
        PressureBlock[] blocks = Capture(command, new() { CrystalError = 50e-6, Pressure = Truth });

        var record = PressureRecord.Unpack(blocks.Reverse());

        double first = record.Header.FirstSecond - Bench.Start;
        double worst = record.Pascals.Index().Max(p => Math.Abs(p.Item - Truth(first + (p.Index / 2000.0))));
        TestContext.Current.TestOutputHelper!.WriteLine($"{worst:F0} Pa");
        Assert.Equal((duration * 2000, watch > 0), (record.Pascals.Length, record.Header.WasTriggered));
        Assert.InRange(at - first, 1, 3);

        // On the front, 1% of the jump is 80 µs.
        Assert.InRange(worst, 0, 0.01 * Math.Abs(jump));
    }

    [Fact]
    public void Capture_WhenNothingJumps_SaysSo()
    {
        PressureHeader header = Capture(new PressureCommand(Bench.Start, 4, 3, 20_000), new())[0].Header;
        Assert.Equal((false, LockStates.Locked), (header.WasTriggered, header.Timing.Lock));
    }

    [Fact]
    public void Unpack_OfAnUnsoundCapture_NamesTheCause()
    {
        var command = new PressureCommand(Bench.Start, 3);
        AssertRefused("NoFix", Capture(command, new() { HasFix = false }));
        AssertRefused("lost", Capture(command, new() { BlockLostAt = 1.5 }));
        AssertRefused("clipped", Capture(command, new() { Pressure = time => time > 1 ? 1.55e6 : 0 }));
        AssertRefused("static", Capture(command, new() { HasVoltmeter = false }));
        AssertRefused("missing", Capture(command, new())[1..]);
    }

    private static void AssertRefused(string cause, PressureBlock[] blocks) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => PressureRecord.Unpack(blocks)).Message);

    private static PressureBlock[] Capture(PressureCommand command, BoardTraits traits)
    {
        var board = new VirtualBoard(new SensorSignal([], Frames.Rate, Bench.Start), traits);
        var step = new PressureStep(
            Bench.Id, board, board, new SensorPanel(board.Voltmeter), new PagedFrames(15 * Frames.Rate));
        var outbox = new Outbox();
        step.Compute(step.Capture(PressureCommand.Decode(command.Encode(), out _)!, new Calibration())!, outbox);
        return [.. outbox.Blocks];
    }

    private sealed class Outbox : IOutbox
    {
        public List<PressureBlock> Blocks { get; } = [];

        public void Add(string topic, byte[] message) => Blocks.Add(PressureBlock.Decode(message, out _)!);
    }
}
