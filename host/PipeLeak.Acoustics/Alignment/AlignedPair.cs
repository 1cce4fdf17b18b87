using PipeLeak.Pipes;

namespace PipeLeak.Acoustics.Alignment;

/// <summary>Two recordings on one clock: from the later start on, and at the lower rate.</summary>
internal sealed class AlignedPair
{
    /// <summary>The largest ratio of two rates. The resampler's memory grows with it.</summary>
    public const int LargestRateRatio = 500;

    private readonly Signal _recordedA, _recordedB;
    private readonly double _offset, _highestFrequency;

    /// <param name="a">Sensor A's recording.</param>
    /// <param name="b">Sensor B's recording.</param>
    /// <param name="offset">How long after A's start B's came, in s. The two must overlap.</param>
    /// <param name="drift">The fraction by which B's clock runs faster than A's, from the later start on.</param>
    /// <exception cref="InputException">The rates are too far apart.</exception>
    public AlignedPair(Signal a, Signal b, double offset = 0, double drift = 0)
    {
        double rate = Math.Min(a.SampleRate, b.SampleRate);
        if (Math.Max(a.SampleRate, b.SampleRate) > LargestRateRatio * rate)
        {
            throw new InputException(
                $"The rates of {a.SampleRate} Hz and {b.SampleRate} Hz are more than {LargestRateRatio} times apart.");
        }

        (_recordedA, _recordedB, _offset) = (a, b, offset);
        var timedA = new RetimedSignal(a, rate, Math.Max(0, offset) * a.SampleRate, a.SampleRate / rate);
        var timedB = new RetimedSignal(b, rate, Math.Max(0, -offset) * b.SampleRate, b.SampleRate / rate * (1 + drift));
        (A, B) = (timedA, timedB);
        _highestFrequency = timedA.IsResampled || timedB.IsResampled ? RetimedSignal.FlatShare * rate : double.MaxValue;
    }

    public Signal A { get; }

    public Signal B { get; }

    /// <summary>The time that both recordings cover, in s.</summary>
    public double Seconds => Math.Min(A.Seconds, B.Seconds);

    /// <summary>What an estimated drift leaves unknown of the delay: half the 95% interval, in s.</summary>
    public double ClockDoubt { get; private init; }

    /// <summary>What was assumed or corrected, for the crew.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Limits the band to what both recordings hold, and adds the doubt of the drift to the clocks'.</summary>
    public LocateOptions Adjust(LocateOptions options)
    {
        Band asked = options.Band ?? new Band(0, double.MaxValue);
        return options with
        {
            Band = new Band(Math.Min(asked.Low, _highestFrequency), Math.Min(asked.High, _highestFrequency)),
            ClockTolerance = double.Hypot(options.ClockTolerance, ClockDoubt),
        };
    }

    public SurveyResult Locate(PipeSpan span, LocateOptions options)
    {
        SurveyResult result = Correlator.Locate(A, B, span, Adjust(options));
        return result with { Warnings = [.. Warnings, .. result.Warnings] };
    }

    /// <summary>Corrects the drift that the sound itself shows. A pair that shows none comes back as it is.</summary>
    /// <param name="crossingTime">The longest that sound may take from one sensor to the other, in s.</param>
    /// <param name="options">The band to listen in, and the clocks' tolerance.</param>
    public AlignedPair WithoutDrift(double crossingTime, LocateOptions options)
    {
        double reach = 1.3 * crossingTime + options.ClockTolerance;
        Band band = Adjust(options).Band.GetValueOrDefault();
        if (DriftFinder.Find(drift => new(_recordedA, _recordedB, _offset, drift), reach, band) is not { } found)
        {
            return this;
        }

        // The delay is measured at the record's middle, and the drift carries it back to the start.
        return new AlignedPair(_recordedA, _recordedB, _offset, found.Value)
        {
            ClockDoubt = found.Tolerance * Seconds / 2,
            Warnings =
            [
                .. Warnings,
                $"B's clock runs {Math.Abs(found.Value) * 1e6:0.00} ± {Math.Max(0.01, found.Tolerance * 1e6):0.00} " +
                $"ppm {(found.Value > 0 ? "faster" : "slower")} than A's, judging by the sound. This was corrected, " +
                "taking the clocks to agree at the start. If they were set earlier, the position is off.",
            ],
        };
    }
}
