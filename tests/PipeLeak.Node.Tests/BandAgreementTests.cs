using System.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.IntegralTransforms;
using PipeLeak.Node.Dsp;
using PipeLeak.Node.Uplink;
using PipeLeak.Protocol;
using PipeLeak.Simulation.Board;

namespace PipeLeak.Node.Tests;

/// <summary>Probes, spectra and coherence, between nodes on virtual boards with different crystals.</summary>
public class BandAgreementTests
{
    private const double Floor = 0.002;
    private const int Length = 1 << 16;

    [Theory]
    [InlineData(200, 800, 0.0, 15, 2200)]
    [InlineData(200, 800, 0.39, 15, 2200)]
    [InlineData(200, 800, -0.39, 15, 2200)]
    [InlineData(2800, 3800, 0.1234, 300, 4800)]
    [InlineData(200, 3000, -0.05, 15, 4800)]
    public void Settle_OnSharedSound_FindsDelayCoherenceAndOneBand(int low, int high, double delay, int from, int to)
    {
        End a = new(Sound(1, low, high, delay), 1), b = new(Sound(2, low, high, 0), 2);
        PartnerCoherence atA = Assert.Single(a.Settle(Band.Wide, b.Probe).Partners);
        PartnerCoherence atB = Assert.Single(b.Settle(Band.Wide, a.Probe).Partners);

        Assert.Equal((new Band(from, to), new Band(from, to)), (a.Band, b.Band));
        Assert.Equal(delay, atA.Delay, tolerance: 5e-4);
        Assert.Equal(-atA.Delay, atB.Delay);

        // At 6 dB over each floor, theory gives (4/5)². The probe's four bits take a little off.
        int first = (low / PartnerCoherence.BinWidth) + 2, count = ((high - low) / PartnerCoherence.BinWidth) - 3;
        Assert.InRange(Enumerable.Range(first, count).Average(atA.At), 0.5, 0.7);
        Assert.InRange(Enumerable.Range(61, 3).Average(atA.At), 0, 0.1);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(10)]
    public void Settle_WithOnlyHumInCommon_StaysWide(double hum)
    {
        End a = new(Sound(1, hum: hum), 1), b = new(Sound(2, hum: hum), 2);
        Assert.Equal(0, Assert.Single(a.Settle(Band.Wide, b.Probe).Partners).BinCount);
        Assert.Equal(Band.Wide, a.Band);
    }

    [Fact]
    public void Settle_NarrowsOnlyWhenFreeAndEveryPartnerAnswers()
    {
        End a = new(Sound(1, 200, 800), 1), b = new(Sound(2, 200, 800), 2);
        byte[] stale = new Probe(Bench.Start - 60, new byte[Probe.Size]).Encode(new byte[Envelope.MaxSize]);

        a.Settle(Band.Wide, stale, b.Probe[..^1], b.Probe);
        Assert.Equal(ProbeComparer.LowBand, a.Band);

        Assert.Empty(a.Settle(Band.Wide, stale).Partners);
        Assert.Equal(Band.Wide, a.Band);

        Assert.Empty(a.Settle(new Band(1000, 3000), b.Probe).Partners);
        Assert.Equal(new Band(1000, 3000), a.Band);

        a.Partners = ["near", "silent"];
        Assert.Single(a.Settle(Band.Wide, b.Probe).Partners);
        Assert.Equal(Band.Wide, a.Band);
    }

    [Fact]
    public void Settle_WhenTheProbedSecondLacksAPulse_LeavesBothWide()
    {
        End a = new(Sound(1, 200, 800), 1), b = new(Sound(2, 200, 800), 2, missedPulse: 3);
        a.Settle(Band.Wide, b.Probe);
        b.Settle(Band.Wide, a.Probe);
        Assert.Empty(Probe.Decode(b.Probe, out _)!.Codes);
        Assert.Equal((Band.Wide, Band.Wide), (a.Band, b.Band));
    }

    [Fact]
    public void Settle_PublishesTheDensityOfWhiteNoise()
    {
        SurveySpectra spectra = new End(Sound(1), 1).Settle(Band.Wide);
        double mean = Enumerable.Range(2, spectra.BinCount - 2).Average(k => double.Exp10(spectra.LevelAt(k) / 10));
        Assert.Equal(10 * Math.Log10(Floor * Floor / (Bench.SignalRate / 2)), 10 * Math.Log10(mean), tolerance: 0.4);
    }

    [Fact]
    public void Compare_OfDigitalSilence_HearsNothing()
    {
        var probe = new Probe(0, new ProbeSampler().Sample(new byte[70_000], 10, 16_010));
        Assert.Equal(Band.Wide, new ProbeComparer().Compare(probe, probe, "partner").Band);
    }

    /// <summary>A floor of the node's own, a shared source 6 dB above it in a band, and mains hum.</summary>
    private static SensorSignal Sound(int seed, int low = 0, int high = 0, double delay = 0, double hum = 0)
    {
        Complex[] source = [.. Normal.Samples(new Random(0), 0, 2).Take(Length).Select(x => new Complex(x, 0))];
        Fourier.Forward(source);
        for (int k = 0; k < Length; k++)
        {
            double hertz = k * Bench.SignalRate / Length;
            source[k] *= hertz > low && hertz < high ? Complex.FromPolarCoordinates(2, -Math.Tau * hertz * delay) : 0;
        }

        Fourier.Inverse(source);
        var own = new Normal(0, 1, new Random(seed));
        double Hum(int n) => hum * Enumerable.Range(1, 7).Sum(h => Math.Sin(h * (seed + (n * 0.01964))) / h);
        float[] samples = [.. source.Select((x, n) => (float)(Floor * (x.Real + own.Sample() + Hum(n))))];
        return new SensorSignal(samples, Bench.SignalRate, Bench.Start);
    }

    /// <summary>A node that has captured four seconds.</summary>
    private sealed class End : IExchange
    {
        private const int Duration = 4;

        private readonly RecordBuilder _record = new(Bench.Id);
        private Queue<byte[]> _inbox = [];

        public End(SensorSignal signal, int seed, int missedPulse = -100)
        {
            var board = new VirtualBoard(signal, BoardTraits.Draw(seed) with { MissedPulses = [missedPulse] });
            while (board.WaitForSecond(out _) < Bench.Start - 1)
            {
                // The capture begins in the second before the start.
            }

            _record.Capture(board, new SurveyCommand(Bench.Start, Duration, Band.Wide));
            Settle(Band.Wide);
        }

        public string[] Partners { get; set; } = ["near"];

        public byte[] Probe { get; private set; } = [];

        public Band Band { get; private set; }

        public SurveySpectra Settle(Band band, params byte[][] arriving)
        {
            _inbox = new Queue<byte[]>(arriving);
            var survey = new SurveyCommand(Bench.Start, Duration, band);
            Band = new BandAgreement(Bench.Id).Settle(survey, _record, Partners, this, out byte[] spectra).Band;
            return SurveySpectra.Decode(spectra, out _)!;
        }

        public bool Publish(string topic, byte[] message)
        {
            Probe = message;
            return true;
        }

        public byte[]? Await(string topic, int timeoutMilliseconds) =>
            _inbox.TryDequeue(out byte[]? message) ? message : null;
    }
}
