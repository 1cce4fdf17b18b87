using PipeLeak.Acoustics;
using PipeLeak.Acoustics.Alignment;
using PipeLeak.Pipes;

namespace PipeLeak.Files;

/// <summary>What sensors A and B felt, from one file or two, on one clock. Readable until disposed.</summary>
internal sealed class RecordingPair : IDisposable
{
    // Ten times what crystals do. More is a slip of the unit.
    private const double LargestDrift = 1e-3;

    private readonly List<Recording> _files;
    private readonly RecordingSettings _settings;
    private readonly AlignedPair _aligned;

    private RecordingPair(List<Recording> files, RecordingSettings settings)
    {
        (_files, _settings) = (files, settings);
        double drift = settings.Drift ?? 0;
        if (!(Math.Abs(drift) <= LargestDrift))
        {
            throw new InputException(
                $"{settings.Spell("drift")} must be within ±1000 ppm, not {drift * 1e6:G4} ppm. " +
                "A bare number is a fraction.");
        }

        (Signal a, Signal b) = ChooseChannels();
        (double offset, string? warning) = settings.Offset is { } stated ? (stated, null) : OffsetFromFiles();
        if (!(offset < a.Seconds && -offset < b.Seconds))
        {
            throw new InputException(
                $"The recordings do not overlap: B starts {Math.Abs(offset):0.###} s " +
                $"{(offset > 0 ? "after" : "before")} A, which leaves nothing of A's {a.Seconds:0.###} s and B's " +
                $"{b.Seconds:0.###} s in common. Check the files, or give the true {settings.Spell("offset")}.");
        }

        _aligned = new AlignedPair(a, b, offset, drift) { Warnings = warning is null ? [] : [warning] };
    }

    public Signal A => _aligned.A;

    public Signal B => _aligned.B;

    /// <exception cref="InputException">A file cannot be read, or they make no pair.</exception>
    public static RecordingPair Open(IReadOnlyList<string> paths, RecordingSettings settings) =>
        paths is [var a, var b] && File.Exists(a) && File.Exists(b) && Path.GetFullPath(a) == Path.GetFullPath(b)
            ? throw new InputException($"{a} is given for both sensors. Give each sensor's own file.")
            : Open(paths, path => (InputFile.Open(path), path), settings);

    /// <summary>The same, for files that have no path.</summary>
    public static RecordingPair Open<T>(
        IReadOnlyList<T> sources, Func<T, (Stream Stream, string Name)> open, RecordingSettings settings)
    {
        if (sources.Count is not (1 or 2))
        {
            throw new InputException($"Give one stereo WAV file or two mono ones, not {sources.Count} files.");
        }

        List<Recording> files = [];
        try
        {
            foreach ((Stream stream, string name) in sources.Select(open))
            {
                files.Add(Recording.Open(stream, name, settings.Table));
            }

            return new RecordingPair(files, settings);
        }
        catch
        {
            files.ForEach(file => file.Dispose());
            throw;
        }
    }

    /// <summary>The pair to analyse. Two files have two clocks, so a drift that was not given is looked for.</summary>
    /// <param name="crossingTime">The longest that sound may take from one sensor to the other, in s.</param>
    /// <param name="options">The band to listen in, and the clocks' tolerance.</param>
    public AlignedPair Align(double crossingTime, LocateOptions options) =>
        _files.Count == 2 && _settings.Drift is null ? _aligned.WithoutDrift(crossingTime, options) : _aligned;

    public SurveyResult Locate(PipeSpan span, LocateOptions options) =>
        Align(span.CrossingTime, options).Locate(span, options);

    public void Dispose() => _files.ForEach(file => file.Dispose());

    private static string Describe(Recording file) =>
        file.Channels.Count == 1 ? $"{file.Name} is mono" : $"{file.Name} has {file.Channels.Count} channels";

    private (Signal A, Signal B) ChooseChannels()
    {
        string flag = _settings.Spell("channels");
        if (_settings.Channels is null)
        {
            int wanted = 2 / _files.Count;
            return _files.Find(file => file.Channels.Count != wanted) is { } odd
                ? throw new InputException($"{Describe(odd)}, and a survey needs two channels in all. " + (
                    odd.Channels.Count > wanted
                        ? $"Choose A's and B's with {flag}, such as 1,2."
                        : "Give one stereo file or two mono ones."))
                : (_files[0].Channels[0], _files[^1].Channels[^1]);
        }

        return _settings.Channels is [int a, int b] && (a != b || _files.Count == 2)
            ? (Channel(_files[0], a), Channel(_files[^1], b))
            : throw new InputException($"{flag} must name two channels, A's and then B's, such as 2,4.");

        Signal Channel(Recording file, int number) => number >= 1 && number <= file.Channels.Count
            ? file.Channels[number - 1]
            : throw new InputException($"{Describe(file)}, so {flag} cannot choose {number}. The first is 1.");
    }

    private (double Offset, string? Warning) OffsetFromFiles()
    {
        string assumed = $"so the files are taken to start together. If they do not, give {_settings.Spell("offset")}.";
        return _files switch
        {
            [{ Start.Seconds: 0 }, { Start.Seconds: 0 }] => (0, $"Both time references are zero, {assumed}"),
            [{ Start: { } a }, { Start: { } b }] => (b.After(a), b.After(a) == 0 ? null :
                $"By the files' own times B starts {b.After(a):+0.0#####;-0.0#####} s from A. " +
                "The position is only as good as the recorders' clocks."),
            [_, _] when _files.Find(file => file.Start is not null) is { } timed =>
                (0, $"Only {timed.Name} carries a start time, {assumed}"),
            _ => (0, null),
        };
    }
}
