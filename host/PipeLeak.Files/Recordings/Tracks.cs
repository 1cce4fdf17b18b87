using PipeLeak.Acoustics.Alignment;
using PipeLeak.Pipes;

namespace PipeLeak.Files.Recordings;

/// <summary>Works out each sensor's start and clock. It warns of what it takes on trust.</summary>
internal sealed class Tracks(IReadOnlyList<Recording> files, RecordingSettings settings, List<string> warnings)
{
    // Ten times what crystals do. More is a slip of the unit.
    private const double LargestDrift = 1e-3;

    /// <exception cref="InputException">The settings do not fit the sensors, or no time is common to all.</exception>
    public Track[] Of((int File, Signal Signal)[] channels)
    {
        double[] starts = settings.Offsets is { } stated ? AfterTheFirst(stated, "offset") : OwnStarts(channels);
        double[] drifts = settings.Drifts is { } given ? Drifts(given) : new double[settings.Sensors];
        Track[] tracks = [.. channels.Select((channel, i) =>
            new Track(settings.SensorName(i), channel.Signal, channel.File, starts[i], drifts[i]))];
        RequireOverlap(tracks);
        return tracks;
    }

    private double[] AfterTheFirst(IReadOnlyList<double> values, string setting) =>
        values.Count == settings.Sensors - 1 ? [0, .. values] : throw new InputException(
            $"{settings.Prompt.For(setting)} needs a value for each sensor after the first: "
            + $"{settings.Sensors - 1}, not {values.Count}.");

    private double[] Drifts(IReadOnlyList<double> given)
    {
        double largest = given.MaxBy(Math.Abs);
        return Math.Abs(largest) > LargestDrift
            ? throw new InputException(
                $"{settings.Prompt.For("drift")} must be within ±1000 ppm, not {largest * 1e6:G4} ppm. "
                + "A bare number is a fraction.")
            : given is [0] ? new double[settings.Sensors] : AfterTheFirst(given, "drift");
    }

    private double[] OwnStarts((int File, Signal Signal)[] channels)
    {
        double[] starts = FileStarts();
        return Array.ConvertAll(channels, channel => starts[channel.File]);
    }

    /// <summary>How long after the first file each one starts, by their own times.</summary>
    private double[] FileStarts()
    {
        StartTime[] times = [.. files.Select(file => file.Start).OfType<StartTime>()];
        double[] together = new double[files.Count];
        if (files.Count == 1)
        {
            return together;
        }

        if (WhyIncomparable(times) is { } cause)
        {
            warnings.Add(
                $"{cause}, so the files are taken to start together. "
                + $"If they do not, give {settings.Prompt.For("offset")}.");
            return together;
        }

        if (times.All(time => !time.IsElapsed && double.IsInteger(time.Seconds)))
        {
            warnings.Add("The files start on whole seconds. If their recorders round the time, the position is off.");
        }

        double[] starts = Array.ConvertAll(times, time => time.After(times[0]));
        warnings.AddRange(files.Zip(starts).Where(file => file.Second != 0).Select(file =>
            $"By the files' own times {file.First.Name} starts {file.Second:+0.0#####;-0.0#####} s from "
            + $"{files[0].Name}. The position is only as good as the recorders' clocks."));
        return starts;
    }

    private string? WhyIncomparable(StartTime[] times) =>
        times is [] ? "No file carries a start time"
        : files.FirstOrDefault(file => file.Start is null) is { } untimed ? $"{untimed.Name} carries no start time"
        : times.Any(time => time.IsElapsed != times[0].IsElapsed) ? "Only some of the files' times are times of day"
        : times.All(time => time is { Seconds: 0, IsElapsed: false }) ? "The files' time references are zero"
        : null;

    private void RequireOverlap(Track[] tracks)
    {
        Track late = tracks.MaxBy(track => track.Start)!;
        if (Array.Find(tracks, track => !(late.Start - track.Start < track.Signal.Seconds)) is { } early)
        {
            throw new InputException(
                $"The recordings do not overlap: sensor {late.Sensor}'s starts {late.Start - early.Start:0.###} s "
                + $"after sensor {early.Sensor}'s, which lasts {early.Signal.Seconds:0.###} s. "
                + $"Check the files, or give the true {settings.Prompt.For("offset")}.");
        }
    }
}
