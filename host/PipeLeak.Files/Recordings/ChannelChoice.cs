using PipeLeak.Files.Tables;
using PipeLeak.Pipes;

namespace PipeLeak.Files.Recordings;

/// <summary>Works out which channel of which file is each sensor's. It warns of what it takes on trust.</summary>
internal sealed class ChannelChoice(IReadOnlyList<Recording> files, RecordingSettings settings, List<string> warnings)
{
    /// <exception cref="InputException">The files and the settings do not give each sensor a channel.</exception>
    public (int File, Signal Signal)[] Choose() =>
        (settings.Channels ?? ByHeadings()) is { } numbers ? Numbered(numbers) : AllChannels();

    private static string Describe(IEnumerable<Recording> some) => string.Join(" and ", some.Select(file =>
        file.Channels.Count == 1 ? $"{file.Name} is mono" : $"{file.Name} has {file.Channels.Count} channels"));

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
                .Select(number => Table.Excerpt(table.Headings[number - 1]))
                .Select((heading, i) => $"'{heading}' as sensor {settings.SensorName(i)}");
            warnings.Add(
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
}
