using PipeLeak.Acoustics.Alignment;
using PipeLeak.Files.Tables;
using PipeLeak.Pipes;

namespace PipeLeak.Files.Recordings;

/// <summary>Works out from files and settings which channel is each sensor's, and when it starts.</summary>
internal sealed class Tracks(IReadOnlyList<Recording> files, RecordingSettings settings)
{
    // Ten times what crystals do. More is a slip of the unit.
    private const double LargestDrift = 1e-3;

    private readonly List<string> _warnings = [.. files.Select(file => file.Doubt).OfType<string>()];

    /// <summary>What <see cref="Choose"/> took on trust.</summary>
    public IReadOnlyList<string> Warnings => _warnings;

    /// <exception cref="InputException">The files and the settings do not give each sensor a track.</exception>
    public Track[] Choose()
    {
        (int File, Signal Signal)[] channels =
            (settings.Channels ?? ByHeadings()) is { } numbers ? Numbered(numbers) : AllChannels();
        double[] starts = settings.Offsets is { } stated ? AfterTheFirst(stated, "offset") : OwnStarts(channels);
        double[] drifts = settings.Drifts is { } given ? Drifts(given) : new double[settings.Sensors];
        Track[] tracks =
            [.. channels.Select((at, i) => new Track(Sensor(i), at.Signal, at.File, starts[i], drifts[i]))];
        RequireOverlap(tracks);
        if (settings.Table.SaysAnything && files.All(file => file.Wav is not null))
        {
            _warnings.Add($"Settings for tables, such as {settings.Prompt.For("rate")}, do nothing to a WAV file.");
        }

        return tracks;
    }

    private static string Describe(IEnumerable<Recording> some) => string.Join(" and ", some.Select(file =>
        file.Channels.Count == 1 ? $"{file.Name} is mono" : $"{file.Name} has {file.Channels.Count} channels"));

    private string Sensor(int index) => settings.Sensors == 2 ? $"{"AB"[index]}" : $"{index + 1}";

    // Sensors that are taken the wrong way round mirror the answer, and nothing in the sound can show it.
    private int[]? ByHeadings()
    {
        if (files is not [var table] || table.Headings.Count < settings.Sensors)
        {
            return null;
        }

        int[]? named = settings.Sensors == 2
            && (table.ChannelCalled("A", "left"), table.ChannelCalled("B", "right")) is (int a, int b) && a != b
                ? [a, b]
                : null;
        if (named is not [1, 2] || table.Headings.Count > 2)
        {
            IEnumerable<string> columns = (named ?? Enumerable.Range(1, settings.Sensors))
                .Select((number, i) => $"'{Table.Excerpt(table.Headings[number - 1])}' as sensor {Sensor(i)}");
            _warnings.Add(
                $"The columns were taken thus: {string.Join(", ", columns)}. "
                + $"If that is wrong, give {settings.Prompt.For("channels")}.");
        }

        return named;
    }

    private (int File, Signal Signal)[] InOrder() =>
        [.. files.SelectMany((file, i) => file.Channels.Select(channel => (i, channel)))];

    private (int, Signal)[] AllChannels()
    {
        (int, Signal)[] all = InOrder();
        return all.Length == settings.Sensors ? all : throw new InputException(
            $"{Describe(files)}, but there are {settings.Sensors} sensors. "
            + (all.Length > settings.Sensors
                ? $"Choose a channel for each with {settings.Prompt.For("channels")}."
                : "Give a channel for each, in one file or several."));
    }

    /// <summary>With a file for each sensor, a number counts within its file, and otherwise through them all.</summary>
    private (int, Signal)[] Numbered(IReadOnlyList<int> numbers)
    {
        string setting = settings.Prompt.For("channels");
        bool isOneEach = files.Count == settings.Sensors;
        return numbers.Count == settings.Sensors && (isOneEach || numbers.Distinct().Count() == numbers.Count)
            ? [.. numbers.Select((number, sensor) => Channel(number, isOneEach ? sensor : null))]
            : throw new InputException(
                $"{setting} must name {settings.Sensors} channels in the sensors' order: one of each sensor's own "
                + "file, or else different ones, counted through all the files.");

        (int, Signal) Channel(int number, int? file)
        {
            (int, Signal)[] among = Array.FindAll(InOrder(), channel => channel.File == (file ?? channel.File));
            return number >= 1 && number <= among.Length ? among[number - 1] : throw new InputException(
                $"{Describe(file is int own ? [files[own]] : files)}, so {setting} cannot choose {number}. "
                + "The first is 1.");
        }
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
            _warnings.Add(
                $"{cause}, so the files are taken to start together. "
                + $"If they do not, give {settings.Prompt.For("offset")}.");
            return together;
        }

        if (times.All(time => !time.IsElapsed && double.IsInteger(time.Seconds)))
        {
            _warnings.Add("The files start on whole seconds. If their recorders round the time, the position is off.");
        }

        double[] starts = Array.ConvertAll(times, time => time.After(times[0]));
        _warnings.AddRange(files.Zip(starts).Where(file => file.Second != 0).Select(file =>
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
