using System.Numerics;
using CsCheck;
using MathNet.Numerics.Distributions;
using PipeLeak.Node.Dsp;
using PipeLeak.Protocol;
using PipeLeak.Records;
using PipeLeak.Simulation.Board;

namespace PipeLeak.Node.Tests;

/// <summary>From what the sensor feels to what the host unpacks.</summary>
public class SignalPathTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(15, 4800, 3900, 96000)]
    [InlineData(15, 4800, 700, 16000)]
    [InlineData(2000, 4500, 3500, 44100)]
    [InlineData(20, 3400, 1000, 8000)]
    [InlineData(100, 1500, 1000, 11025)]
    [InlineData(300, 1200, 1000, 16000)]
    [InlineData(20, 400, 60, 500)]
    public void Survey_InAnyBand_KeepsATonesSizeAndPhaseOnGpsTime(int low, int high, double frequency, double rate)
    {
        SensorSignal signal = Bench.Signal(2, time => 0.25 * double.CosPi(2 * frequency * time), rate);
        Complex tone = Bench.Tone(new Bench(signal, BoardTraits.Draw(high)).Survey(2, new Band(low, high)), frequency);

        // The board's AC coupling at 2 Hz advances the phase, alike on both nodes.
        double lag = (Math.Atan(2 / frequency) - tone.Phase) / (Math.Tau * frequency);
        output.WriteLine($"{tone.Magnitude / 0.25:F3} of the amplitude, {lag * 1e6:F2} µs late");
        Assert.Equal(0, lag, tolerance: 2e-6);
        Assert.InRange(tone.Magnitude, 0.25 * 0.93, 0.25 * 1.02);
    }

    [Theory]
    [InlineData(100, 1500, 100)]
    [InlineData(100, 1500, 1500)]
    [InlineData(20, 400, 400)]
    public void Survey_HalvesThePowerAtTheBandsEdges(int low, int high, double edge)
    {
        SensorSignal signal = Bench.Signal(1, time => 0.5 * double.CosPi(2 * edge * time));
        NodeRecord record = new Bench(signal).Survey(1, new Band(low, high));
        Assert.Equal(0.5 * Math.Sqrt(0.5), Bench.Tone(record, edge).Magnitude, tolerance: 0.005);
    }

    [Theory]
    [InlineData(4800, 5900)]
    [InlineData(4800, 2500)]
    [InlineData(4800, 4000)]
    [InlineData(3400, 4650)]
    [InlineData(1500, 2550)]
    [InlineData(400, 610)]
    [InlineData(400, 3100)]
    public void Survey_FoldsNothingIntoTheBand(int high, double frequency)
    {
        NodeRecord record = new Bench(Bench.Signal(1, time => 0.5 * double.CosPi(2 * frequency * time)))
            .Survey(1, new Band(20, high));

        // A tone inside the widest band can only leave the image of its interpolation.
        double image = frequency > high ? frequency : (record.SampleRate / 2) - frequency;
        double level = 20 * Math.Log10(Bench.Tone(record, image).Magnitude / 0.5);
        output.WriteLine($"{level:F1} dB");
        Assert.InRange(level, double.NegativeInfinity, frequency > high ? -60 : -50);
    }

    // Noise 4.5, 9, 12 and 20 dB below the floor raises it by 1.3, 0.5, 0.3 and 0.04 dB.
    [Theory]
    [InlineData(4800, false, 9)]
    [InlineData(4800, true, 4.5)]
    [InlineData(3400, true, 9)]
    [InlineData(2200, true, 12)]
    [InlineData(1500, true, 20)]
    public void Survey_AddsLittleToTheNoiseFloor(int high, bool disturbed, double leastMargin)
    {
        const double floor = 0.002, loud = floor * 31.6;
        var noise = new Normal(0, 1, new Random(high));
        double rumble = 0, slowRumble = 0;
        double Disturbance(double time)
        {
            rumble += 0.02 * ((14 * noise.Sample()) - rumble);
            slowRumble += 0.02 * (rumble - slowRumble);
            double burst = time is > 1.7 and < 1.75 ? noise.Sample() : 0;
            return loud * ((Math.Sqrt(2) * double.SinPi(100 * time)) + slowRumble + burst);
        }

        var band = new Band(15, high);
        float[] packed = Packed(
            time => (floor * noise.Sample()) + (disturbed ? Disturbance(time) : 0), band, out float[] exact);

        // Away from the burst, the packing's noise against the floor's, both per hertz.
        double rate = 2 * Bench.SignalRate / Decimator.StrideFor(band);
        double error = Enumerable.Range(0, exact.Length)
            .Where(n => n / rate is (> 0.1 and < 1.68) or > 1.77)
            .Average(n => Math.Pow(packed[n] - exact[n], 2));
        double margin = 10 * Math.Log10(floor * floor / Bench.SignalRate / (error / rate));
        output.WriteLine($"{margin:F1} dB below the floor");
        Assert.InRange(margin, leastMargin, 60);
    }

    [Fact]
    public void Survey_OfAClippedSensor_StillUnpacks()
    {
        NodeRecord record = new Bench(Bench.Signal(1, time => 9 * double.CosPi(400 * time))).Survey(1, Band.Wide);
        Assert.Equal(4 / Math.PI, Bench.Tone(record, 200).Magnitude, tolerance: 0.08);
    }

    [Fact]
    public void Pack_OfAnyToneThatStartsAbruptly_NeverRunsAway()
    {
        var random = new PCG(1, 2026);
        var tones = Gen.Select(Gen.Int[100, Band.Highest], Gen.Double[0.2, 1], Gen.Double[0, 3]);
        for (int trial = 0; trial < 25; trial++)
        {
            (int high, double share, double onset) = tones.Generate(random, null, out _);
            double Tone(double time) => time < onset ? 0 : 0.99 * double.CosPi(2 * share * high * time);

            float[] packed = Packed(Tone, new Band(15, high), out float[] exact);
            double errorPower = packed.Zip(exact, (a, b) => (a - b) * (a - b)).Average();
            Assert.InRange(errorPower / exact.Average(sample => sample * sample), 0, 0.02);
        }
    }

    [Fact]
    public void Pack_OfDigitalSilence_GivesSilence() =>
        Assert.All(Packed(_ => 0, Band.Wide, out _), sample => Assert.Equal(0, sample, tolerance: 1e-7));

    /// <summary>Four seconds as the host decodes them, and as they were before packing.</summary>
    private static float[] Packed(Func<double, double> signal, Band band, out float[] exact)
    {
        byte[] frames = [.. Enumerable.Range(0, RecordPlan.FramesFor(4))
            .SelectMany(n => BitConverter.GetBytes((int)Math.Round(32768 * signal(n / Bench.SignalRate))))];
        var plan = new RecordPlan(new SurveyCommand(0, 4, band));
        var samples = new float[plan.RunCount * SampleFormat.RunLength];
        var runs = new byte[plan.RunCount * SampleFormat.RunSize(plan.Bits)];

        new Decimator().Run(new(frames), 0, band, new(samples), plan.RunCount);
        float[] predictor = new RunPacker().Pack(new(samples), plan.RunCount, plan.Bits, runs);

        exact = Array.ConvertAll(samples, sample => sample / 32768);
        var format = new SampleFormat(16000, plan.Stride, plan.Bits, plan.RunCount, [], predictor);
        return Array.ConvertAll(RunDecoder.Decode(runs, format), sample => (float)sample);
    }
}
