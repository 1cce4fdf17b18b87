using PipeLeak.Pipes;

namespace PipeLeak.Acoustics.Alignment;

/// <summary>One sensor's recording, and the clock that it was made on.</summary>
/// <param name="Sensor">What messages call the sensor, such as "B" or "3".</param>
/// <param name="Signal">What it felt.</param>
/// <param name="Clock">Tracks with the same number share a clock.</param>
/// <param name="Start">When it starts, in s after the first track.</param>
/// <param name="Drift">The fraction by which its clock runs faster than the first's, from the latest start on.</param>
internal sealed record Track(string Sensor, Signal Signal, int Clock, double Start = 0, double Drift = 0);

/// <summary>Recordings on one clock: from the latest start on, and at the lowest rate.</summary>
internal sealed class AlignedSignals
{
    /// <summary>The largest ratio of two rates. The resampler's memory grows with it.</summary>
    private const int LargestRateRatio = 500;

    private readonly IReadOnlyList<Track> _tracks;
    private readonly double _start, _highestFrequency;

    /// <param name="tracks">In order along the pipe. They must overlap in time.</param>
    /// <exception cref="InputException">The rates are too far apart.</exception>
    public AlignedSignals(params IReadOnlyList<Track> tracks)
    {
        (_tracks, _start) = (tracks, tracks.Max(track => track.Start));
        SampleRate = tracks.Min(track => track.Signal.SampleRate);
        double highestRate = tracks.Max(track => track.Signal.SampleRate);
        if (highestRate > LargestRateRatio * SampleRate)
        {
            throw new InputException(
                $"The rates of {SampleRate} Hz and {highestRate} Hz are more than {LargestRateRatio} times apart.");
        }

        RetimedSignal[] signals = [.. tracks.Select(Retime)];
        Signals = signals;
        _highestFrequency =
            signals.Any(signal => signal.IsResampled) ? RetimedSignal.FlatShare * SampleRate : double.MaxValue;
    }

    public IReadOnlyList<Signal> Signals { get; }

    public double SampleRate { get; }

    /// <summary>The time that all recordings cover, in s.</summary>
    public double Seconds => Signals.Min(signal => signal.Seconds);

    /// <summary>What was assumed or corrected, for the crew.</summary>
    public IReadOnlyList<string> Warnings { get; private init; } = [];

    /// <summary>What estimated drifts leave unknown of a delay: half the 95% interval, in s.</summary>
    private double ClockDoubt { get; init; }

    /// <summary>Limits the band to what all recordings hold, and adds the doubt of the drift to the clocks'.</summary>
    public LocateOptions Adjust(LocateOptions options) => options with
    {
        Band = Band.Below(_highestFrequency, options.Band),
        ClockTolerance = double.Hypot(options.ClockTolerance, ClockDoubt),
    };

    /// <summary>Corrects the drifts that the sound itself shows, each against the sensor before.</summary>
    /// <param name="crossingTimes">The longest that sound may take from each sensor to the next, in s.</param>
    /// <param name="options">The band to listen in, and the clocks' tolerance.</param>
    public AlignedSignals WithoutDrift(IReadOnlyList<double> crossingTimes, LocateOptions options)
    {
        Track[] tracks = [.. _tracks];
        List<string> warnings = [];
        double tolerance = 0;
        for (int i = 1; i < tracks.Length; i++)
        {
            (Track before, Track track) = (tracks[i - 1], tracks[i]);
            if (track.Clock == before.Clock)
            {
                tracks[i] = track with { Drift = before.Drift };
                continue;
            }

            var finder = new DriftFinder(
                Retime(before),
                drift => Retime(track with { Drift = drift }),
                Hearing.Reach(crossingTimes[i - 1], options),
                Band.Below(_highestFrequency, options.Band));
            if (finder.Find() is { } found)
            {
                tracks[i] = track with { Drift = found.Value };
                tolerance = double.Hypot(tolerance, found.Tolerance);
                warnings.AddRange(found.Value == 0 ? [] : [Corrected(track, found)]);
            }
            else if (finder.IsTooShort)
            {
                warnings.Add(
                    $"The record is too short to show whether the clock at sensor {track.Sensor} drifts. "
                    + "Record for a minute or more.");
            }
        }

        // A delay is measured at the record's middle, and the drift carries it back to the start.
        return new AlignedSignals(tracks) { ClockDoubt = tolerance * Seconds / 2, Warnings = warnings };
    }

    private RetimedSignal Retime(Track track) => new(
        track.Signal,
        SampleRate,
        first: (_start - track.Start) * track.Signal.SampleRate,
        step: track.Signal.SampleRate / SampleRate * (1 + track.Drift));

    private string Corrected(Track track, Drift drift) =>
        $"The clock at sensor {track.Sensor} runs {Math.Abs(drift.Value) * 1e6:0.00} ± "
        + $"{Math.Max(0.01, drift.Tolerance * 1e6):0.00} ppm {(drift.Value > 0 ? "faster" : "slower")} than at sensor "
        + $"{_tracks[0].Sensor}, judging by the sound. This was corrected, taking the clocks to agree at the start. "
        + "If they were set earlier, the position is off.";
}
