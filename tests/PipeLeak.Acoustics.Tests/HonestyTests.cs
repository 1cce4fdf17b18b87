using MathNet.Numerics.Distributions;
using PipeLeak.Acoustics.Tests.Scenes;
using PipeLeak.Pipes;

namespace PipeLeak.Acoustics.Tests;

public class HonestyTests
{
    [Theory]
    [InlineData(200, 800, -8)]
    [InlineData(200, 800, 0)]
    [InlineData(200, 800, 10)]
    [InlineData(50, 200, 0)]
    public void Locate_AboveThreshold_NearsTheCramerRaoBound(double low, double high, double decibels)
    {
        var trial = DelayTrial.Run(new Band(low, high), decibels, records: 80);

        Assert.InRange(trial.Found, 0.97, 1);
        Assert.InRange(trial.Error / trial.Bound, 0.75, 1.5);
    }

    [Fact]
    public void Locate_IndependentNoise_CallsAtMostOneInAThousandALeak()
    {
        SurveyResult[] results = new Scene { Rate = 1000, Seconds = 5 }.Surveys(3000);

        Assert.InRange(results.Count(result => result.Verdict == Verdict.Leak), 0, 3);
        Assert.InRange(results.Count(result => result.Verdict == Verdict.NoLeak), 2985, 3000);
    }

    [Theory]
    [InlineData("plain leak")]
    [InlineData("narrow band")]
    [InlineData("cast-iron rig, 16.1 m")]
    [InlineData("two resonant mountings")]
    public void Locate_KnownPipe_IntervalsHoldTheLeak(string name)
    {
        Scene scene = Situations.All[name];

        // True 95% intervals fall below 52 of 60 once in 350 trials.
        Assert.InRange(scene.Surveys(60).Count(result => result.Leaks.Any(scene.Covers)), 52, 60);
    }

    [Fact]
    public void Locate_PipeAndClockWithinTolerance_IntervalsHoldTheLeak()
    {
        var random = new Random(1);
        double Within(double tolerance) => Normal.Sample(random, 0, tolerance / 1.96);
        int held = Enumerable.Range(1, 200).Count(seed =>
        {
            Scene scene = Scene.WithLeak(15 + 70 * random.NextDouble(), 100, 400, 0) with
            {
                Rate = 1000,
                Span = Situations.Uniform(100 + Within(1), 1200 * (1 + Within(0.05))),
                MountingA = Street.Late(Within(1e-3)),
                Believed = new PipeSpan(new Section(100, 1200) { LengthTolerance = 1, SpeedTolerance = 0.05 }),
                Options = new LocateOptions { ClockTolerance = 1e-3 },
            };
            return scene.Survey(seed).Leaks.Any(scene.Covers);
        });

        Assert.InRange(held, 182, 199);
    }

    // From d = (D + cτ)/2, for a leak 19 m from the middle at 1,200 m/s.
    [Theory]
    [InlineData(4, 0.01, 1e-4, ErrorSource.Length, 2)]
    [InlineData(0.2, 0.1, 1e-4, ErrorSource.WaveSpeed, 1.9)]
    [InlineData(0.2, 0.01, 5e-3, ErrorSource.Clock, 3)]
    [InlineData(0, 0, 0, ErrorSource.Delay, 0)]
    public void Locate_Tolerances_NamesTheLargest(
        double length, double speed, double clock, ErrorSource cause, double metres)
    {
        Scene scene = Scene.WithLeak() with
        {
            Believed = new PipeSpan(new Section(100, 1200) { LengthTolerance = length, SpeedTolerance = speed }),
            Options = new LocateOptions { ClockTolerance = clock },
        };

        Leak leak = Assert.Single(scene.Survey().Leaks);

        Assert.Equal(cause, leak.Uncertainty.Dominant);
        Assert.Equal(metres, (leak.High - leak.Low) / 2, tolerance: 0.15);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(30)]
    public void Locate_LeakAtTheStatedSensitivity_IsHeardNineTimesInTen(double seconds)
    {
        var quiet = new Scene { Rate = 2000, Seconds = seconds, Loss = 0 };
        Sensitivity stated = quiet.Survey().Sensitivity!;
        int Heard(double decibels, int records) =>
            (quiet with { Leaks = [new(31, new Band(300, 300 + stated.Bandwidth), decibels)] })
            .Surveys(records).Count(result => result.Verdict == Verdict.Leak);

        // A true nine in ten falls below 82 of 100 once in 200 trials.
        Assert.InRange(Heard(stated.SignalToNoiseDb, 100), 82, 100);
        Assert.InRange(Heard(stated.SignalToNoiseDb - 4, 20), 0, 10);
    }
}
