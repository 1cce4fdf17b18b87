using System.CommandLine;
using PipeLeak.Cli.Common;
using PipeLeak.Files.Recordings;
using PipeLeak.Files.Units;
using PipeLeak.Pipes;

namespace PipeLeak.Cli.Locate;

/// <summary>The flags behind <see cref="RecordingSettings"/>: which channels, and on what clocks.</summary>
internal sealed class RecordingOptions
{
    private readonly Option<string> _channels =
        Flags.Text("--channels", "a,b", "Each sensor's channel, counted from 1, such as 2,4.");

    private readonly Option<string> _offset = Flags.Text(
        "--offset", "time", "How long after A's recording B's starts. Default: by their Broadcast WAV times, or 0.");

    private readonly Option<string> _drift = Flags.Text(
        "--drift", "ppm", "How much faster B's clock runs than A's, such as 30ppm. Default: estimated for two files.");

    private readonly TableOptions _table = new();

    private Option[] All => [_channels, _offset, _drift];

    public static Argument<string[]> Files() =>
        Flags.Paths("recording", "WAV or a table: one file with sensor A on channel 1, or a file for each sensor.");

    public void AddTo(Command command)
    {
        Array.ForEach(All, command.Add);
        _table.AddTo(command);
    }

    /// <summary>Refuses these flags where they would do nothing.</summary>
    public void Forbid(ParseResult line, string why)
    {
        if (Array.Find(All, option => line.Has(option)) is { } given)
        {
            throw new InputException($"{given.Name} {why}.");
        }
    }

    public RecordingSet Open(ParseResult line, IReadOnlyList<string> paths, int sensors = 2) =>
        RecordingSet.Open(paths, new RecordingSettings
        {
            Sensors = sensors,
            Channels = line.GetValue(_channels)?.Split(',').Select(ParseChannel).ToArray(),
            Offsets = line.List(_offset, Quantity.Time),
            Drifts = line.List(_drift, Quantity.Fraction),
            Table = _table.Read(line),
        });

    private int ParseChannel(string text) => int.TryParse(text, out int number)
        ? number
        : throw new InputException($"{_channels.Name} takes whole numbers, such as 2,4, not '{text}'.");
}
