using PipeLeak.Node.Board;
using PipeLeak.Node.Timing;
using PipeLeak.Protocol;
using PipeLeak.Records;
using PipeLeak.Simulation.Board;

namespace PipeLeak.Node.Tests;

public class TimingTests
{
    private static readonly Band Mains = new(100, 1500);

    [Theory]
    [InlineData(0.4)]
    [InlineData(0.7)]
    [InlineData(1.5)]
    [InlineData(2)]
    public void Find_PlacesAnEdgeOfAnotherShapeWithinAMicrosecond(double width)
    {
        for (double edge = 96; edge < 130; edge += 0.13)
        {
            byte[] frames = Capture(300, frame => 8000 * Math.Tanh((frame - edge) / (2 * width)) - 3000);
            var edges = new double[4];

            Assert.Equal(1, EdgeFinder.Find(new(frames), 300, edges));
            Assert.Equal(edge, edges[0], tolerance: 1e-6 * Frames.Rate);
        }
    }

    [Theory]
    [InlineData(50e-6, 0.03)]
    [InlineData(-50e-6, 0.5)]
    [InlineData(17e-6, 0.9)]
    public void Survey_TiesPulsesToTheirSeconds(double crystalError, double sentenceDelay)
    {
        var traits = new BoardTraits { CrystalError = crystalError, SentenceDelay = sentenceDelay };
        NodeRecord record = new Bench(Click(1.5), traits).Survey(5, Mains);

        Assert.Equal(LockStates.Locked, record.Header.Timing.Lock);
        Assert.Equal([0, 1, 2, 3, 4, 5], record.Pulses.Select(pulse => pulse.Second));
        Assert.All(record.Pulses, pulse => Assert.Equal(
            pulse.Second * (1 + crystalError), (pulse.Position - record.Pulses[0].Position) / record.SampleRate, 3e-7));
        Assert.InRange(record.Header.Timing.LargestError, 1e-6, 2e-6);
        Assert.Equal(1.5, TimeOfPeak(record), tolerance: 1 / record.SampleRate);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    [InlineData(4)]
    public void Survey_WithAMissedPulse_NamesTheOthersRightly(int missed)
    {
        NodeRecord record = new Bench(Click(1.5), new() { MissedPulses = [missed + 1] }).Survey(4, Mains);

        Assert.Equal(Enumerable.Range(0, 5).Except([missed]), record.Pulses.Select(pulse => pulse.Second));
        Assert.Equal(1.5, TimeOfPeak(record), tolerance: 1 / record.SampleRate);
    }

    [Fact]
    public void Survey_WithALostDmaBlock_ReportsTheGap()
    {
        NodeRecord record = new Bench(Click(1.5), new() { BlockLostAt = 3.4 }).Survey(4, Mains);

        Assert.Equal([new Gap(2, 256)], record.Header.Timing.Gaps);
        Assert.Equal(5, record.Pulses.Count);
        Assert.InRange(record.Header.Timing.LargestError, 1e-6, 2e-6);
    }

    [Fact]
    public void Read_LeavesOutAGlitchAndReportsAStrayPulse()
    {
        double[] edges = [3000, 8000, 24000, 30000, 40000.8, 56000];
        byte[] frames = Capture(64000, frame => edges.Sum(
            edge => 8000 * (Math.Tanh(frame - edge) - Math.Tanh(frame - edge - 1600))));
        var train = new PulseTrain();

        train.Read(new(frames), 64000, duration: 3);

        Assert.Equal([8000, 24000, 40001, 56000], train.Among(0, 64000, 0, 1).Select(p => Math.Round(p.Position)));
        Assert.Equal(0.8 / Frames.Rate, train.Timing(TimeFault.None).LargestError, tolerance: 2e-6);
    }

    [Fact]
    public void Survey_WithoutAFix_SaysSo() =>
        AssertUnlocked(new Bench(traits: new() { HasFix = false }), LockStates.Pulses, TimeFault.NoFix);

    [Fact]
    public void Survey_WithoutPulses_SaysSo() =>
        AssertUnlocked(
            new Bench(traits: new() { MissedPulses = [0, 1, 2, 3, 4] }), LockStates.Fix, TimeFault.TooFewPulses);

    [Fact]
    public void Survey_WhenTheSentenceComesTooCloseToAPulse_DoesNotGuessTheSecond() =>
        AssertUnlocked(
            new Bench(traits: new() { SentenceDelay = 0.995 }), LockStates.Fix, TimeFault.SentenceNearPulse);

    [Fact]
    public void Survey_WhenTheReceiversTimeJumps_ClaimsNoFix() =>
        AssertUnlocked(
            new Bench(receiver: board => new StaleLeapSeconds(board)), LockStates.Pulses, TimeFault.TimeJumped);

    private static void AssertUnlocked(Bench bench, LockStates expected, TimeFault why)
    {
        RecordTiming timing = bench.Survey(2, Mains).Header.Timing;
        Assert.Equal((expected, why, RecordTiming.UnknownError), (timing.Lock, timing.Fault, timing.LargestError));
    }

    private static SensorSignal Click(double at) =>
        Bench.Signal(5, time => 0.5 * Math.Exp(-Math.Pow((time - at) / 3e-4, 2)));

    private static double TimeOfPeak(NodeRecord record) => record.Pulses[0].Second
        + ((Array.IndexOf(record.Samples, record.Samples.Max()) - record.Pulses[0].Position) / record.SampleRate);

    private static byte[] Capture(int count, Func<int, double> pulseChannel) =>
        [.. Enumerable.Range(0, count).SelectMany(n => BitConverter.GetBytes((int)Math.Round(pulseChannel(n)) << 16))];

    /// <summary>A receiver that is three seconds fast until it learns the leap seconds, during the record.</summary>
    private sealed class StaleLeapSeconds(IGpsReceiver receiver) : IGpsReceiver
    {
        public TimeFault Fault => receiver.Fault;

        public long WaitForSecond(out bool hasFix)
        {
            long second = receiver.WaitForSecond(out hasFix);
            return second < Bench.Start - 2 ? second + 3 : second;
        }
    }
}
