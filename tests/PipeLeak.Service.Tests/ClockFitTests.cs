using CsCheck;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using PipeLeak.Protocol;
using PipeLeak.Service.Analysis;

namespace PipeLeak.Service.Tests;

public sealed class ClockFitTests
{
    private const double Rate = 8000;

    [Fact]
    public void Of_JitteredPulses_AgreesWithOrdinaryRegression()
    {
        var jitter = new Normal(0, 2e-6, new Random(1));
        Pulse[] pulses = [.. Enumerable.Range(0, 61).Select(s => new Pulse(s, 500 + (8000.3 * (s + jitter.Sample()))))];
        (double origin, double rate) =
            Fit.Line([.. pulses.Select(p => (double)p.Second)], [.. pulses.Select(p => p.Position)]);

        ClockFit fit = ClockFit.Of(pulses, [])!;

        Assert.Equal(rate, fit.Rate, 1e-8);
        Assert.Equal(origin, Assert.Single(fit.Stretches).Origin, 1e-6);
        Assert.Equal(2e-6, fit.StandardDeviation, 0.4e-6);
    }

    [Fact]
    public void Resample_WhileTheCrystalDrifts_FollowsTheCurve()
    {
        // 0.2 ppm a second, which leaves a straight line 15 µs out. At 1,234 Hz, 0.002 is a quarter of a microsecond.
        const double Drift = 0.2e-6;
        Pulse[] pulses =
            [.. Enumerable.Range(0, 31).Select(s => new Pulse(s, 500 + (Rate * (s + (Drift * s * s / 2)))))];
        float[] samples = [.. Enumerable.Range(-500, 241_000)
            .Select(n => Tone((Math.Sqrt(1 + (2 * Drift * n / Rate)) - 1) / Drift))];

        float[] timed = ClockFit.Of(pulses, [])!.Resample(samples, Rate, 30);

        Assert.InRange(timed.Index().Max(sample => Math.Abs(sample.Item - Tone(sample.Index / Rate))), 0, 0.002);
    }

    [Fact]
    public void Of_NoTwoPulsesWithoutAGapBetween_IsNull()
    {
        Assert.Null(ClockFit.Of([], []));
        Assert.Null(ClockFit.Of([new Pulse(0, 500), new Pulse(1, 8372)], [new Gap(0, 256)]));
    }

    [Fact]
    public void Resample_AnyCrystalAndLoss_RestoresTheToneAndBlanksTheLostSecond() =>
        Gen.Select(Gen.Double[-50e-6, 50e-6], Gen.Double[400, 600], Gen.Int[0, 3]).ForAll(
            (crystal, origin, lostSecond) =>
            {
                const int Lost = 128;
                double rate = Rate * (1 + crystal), lostAt = origin + ((lostSecond + 0.4) * rate);
                float[] samples =
                    [.. Enumerable.Range(0, 33_000).Select(n => Tone((n + (n > lostAt ? Lost : 0) - origin) / rate))];
                Pulse[] pulses = [.. Enumerable.Range(0, 5)
                    .Select(s => new Pulse(s, origin + (s * rate) - (s > lostSecond ? Lost : 0)))];

                float[] timed = ClockFit.Of(pulses, [new Gap(lostSecond, 2 * Lost)])!.Resample(samples, Rate, 4);

                // At 1,234 Hz, an error of 0.002 is a quarter of a microsecond.
                Assert.Equal(4 * Rate, timed.Length);
                double worst = timed.Index().Max(sample => Math.Abs(
                    sample.Item - ((int)(sample.Index / Rate) == lostSecond ? 0 : Tone(sample.Index / Rate))));
                Assert.InRange(worst, 0, 0.002);
            },
            count: 20);

    private static float Tone(double seconds) => (float)Math.Sin(Math.Tau * 1234 * seconds);
}
