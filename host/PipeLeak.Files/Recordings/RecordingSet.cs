using PipeLeak.Acoustics;
using PipeLeak.Acoustics.Alignment;
using PipeLeak.Acoustics.Speeds;
using PipeLeak.Pipes;

namespace PipeLeak.Files.Recordings;

/// <summary>What the sensors of one survey felt, from one file or several, on one clock. Dispose of it.</summary>
internal sealed class RecordingSet : IDisposable
{
    private readonly List<Recording> _files;
    private readonly AlignedSignals _stated;
    private readonly List<string> _warnings;
    private readonly bool _seeksDrift;

    private RecordingSet(List<Recording> files, RecordingSettings settings)
    {
        (_files, _seeksDrift) = (files, files.Count > 1 && settings.Drifts is null);
        _warnings = [.. files.Select(file => file.Doubt).OfType<string>()];
        _stated = new AlignedSignals(
            new Tracks(files, settings, _warnings).Of(new ChannelChoice(files, settings, _warnings).Choose()));
        if (settings.Table.SaysAnything && files.All(file => file.Wav is not null))
        {
            _warnings.Add($"Settings for tables, such as {settings.Prompt.For("rate")}, do nothing to a WAV file.");
        }
    }

    /// <summary>In the sensors' order, as the files and settings time them.</summary>
    public IReadOnlyList<Signal> Signals => _stated.Signals;

    public double SampleRate => _stated.SampleRate;

    /// <exception cref="InputException">A file cannot be read, or they do not give each sensor a channel.</exception>
    public static RecordingSet Open(IReadOnlyList<string> paths, RecordingSettings settings) =>
        paths.Where(File.Exists).GroupBy(Path.GetFullPath).FirstOrDefault(same => same.Count() > 1) is { } repeated
            ? throw new InputException($"{repeated.First()} is given twice. Give each sensor's own file.")
            : Open(paths, path => (InputFile.Open(path), path), settings);

    /// <summary>The same, for files that have no path.</summary>
    public static RecordingSet Open<T>(
        IReadOnlyList<T> sources, Func<T, (Stream Stream, string Name)> open, RecordingSettings settings)
    {
        if (sources.Count < 1 || sources.Count > settings.Sensors)
        {
            throw new InputException(settings.Sensors == 2
                ? $"Give one stereo WAV file or two mono ones, not {sources.Count} files."
                : $"Give the recordings of {settings.Sensors} sensors, not {sources.Count} files.");
        }

        List<Recording> files = [];
        try
        {
            foreach ((Stream stream, string name) in sources.Select(open))
            {
                files.Add(Recording.Open(stream, name, settings.Table));
            }

            return new RecordingSet(files, settings);
        }
        catch
        {
            files.ForEach(file => file.Dispose());
            throw;
        }
    }

    /// <summary>See <see cref="Correlator"/>.</summary>
    public SurveyResult Locate(PipeSpan span, LocateOptions options)
    {
        AlignedSignals heard = Align([span.CrossingTime], options);
        SurveyResult result = Correlator.Locate(heard.Signals[0], heard.Signals[1], span, heard.Adjust(options));
        return result with { Warnings = Warnings(heard, result.Warnings) };
    }

    /// <summary>See <see cref="RowCorrelator"/>.</summary>
    public RowResult LocateInRow(IReadOnlyList<double> positions, PipeSpan main, LocateOptions options)
    {
        var row = new Row(main, positions, options.ClockTolerance);
        AlignedSignals heard = Align(
            [.. Enumerable.Range(0, row.Gaps).Select(gap => row.Between(gap, gap + 1, row.Range.Least).CrossingTime)],
            options);
        (SurveyResult survey, MeasuredSpeed? speed) =
            RowCorrelator.Locate(heard.Signals, positions, main, heard.Adjust(options));
        return new RowResult(survey with { Warnings = Warnings(heard, survey.Warnings) }, speed);
    }

    /// <summary>See <see cref="SpeedMeter"/>.</summary>
    public SpeedResult MeasureSpeed(PipeSpan span, double source, double sourceTolerance, LocateOptions options)
    {
        AlignedSignals heard = Align([span.CrossingTime / new SpeedRange(span).Least], options);
        SpeedResult result = SpeedMeter.Measure(
            heard.Signals[0], heard.Signals[1], span, source, sourceTolerance, heard.Adjust(options));
        return result with { Warnings = Warnings(heard, result.Warnings) };
    }

    public void Dispose() => _files.ForEach(file => file.Dispose());

    private AlignedSignals Align(double[] crossingTimes, LocateOptions options) =>
        _seeksDrift ? _stated.WithoutDrift(crossingTimes, options) : _stated;

    private string[] Warnings(AlignedSignals heard, IEnumerable<string> ofAnalysis) =>
        [.. _warnings, .. heard.Warnings, .. ofAnalysis];
}
