using System.CommandLine;
using PipeLeak.Acoustics;
using PipeLeak.Cli.Common;
using PipeLeak.Cli.Plots;
using PipeLeak.Cli.Speeds;
using PipeLeak.Files;
using PipeLeak.Pipes;

namespace PipeLeak.Cli.Locate;

/// <summary><c>pipeleak locate</c>: a user's own recording in, a place to dig out.</summary>
internal sealed class LocateCommand : CommandWithExamples
{
    // Samples a channel: below this the analysis is over before a bar could be read.
    private const long LongRecord = 5_000_000;

    private readonly Argument<string[]> _files =
        Flags.Paths("recording", "One stereo WAV with sensor A on channel 1, or A's and B's mono WAVs.");

    private readonly SensorsOption _sensors = new();
    private readonly RecordingOptions _recording = new();
    private readonly SpanOptions _span = new();
    private readonly ListeningOptions _listening = new();
    private readonly PlotOption _plot = new("Draw the spectra, the coherence and the correlation.");
    private readonly Option<bool> _json = Flags.Json();

    public LocateCommand()
        : base(
            "locate",
            "Find a leak from the sound at two sensors.",
            "locate pair.wav --distance 54 --material ductile-iron --size 150",
            "locate a.wav b.wav --distance 180ft --speed 1250 --speed-tolerance 2% --plot survey.png",
            "locate pair.wav --section 40:cast-iron:100 --section 14:pe:110 --json")
    {
        Add(_files);
        _recording.AddTo(this);
        _span.AddTo(this);
        Add(_sensors);
        _listening.AddTo(this);
        Add(_plot);
        Add(_json);
        SetAction(Run);
    }

    private void Run(ParseResult line)
    {
        if (line.Has(_sensors))
        {
            _recording.Forbid(line, "describes one pair, so it cannot go with --sensors");
            RowSurvey survey = line.Has(_plot)
                ? throw new InputException("--plot draws one pair, so it cannot go with --sensors.")
                : RowSurvey.Run(line, line.GetValue(_files) ?? [], _sensors.Read(line), _span, _listening);
            survey.Write(line.Output, line.GetValue(_json));
            return;
        }

        using RecordingPair pair = _recording.Open(line, line.GetValue(_files) ?? []);
        PipeSpan span = _span.Read(line);
        LocateOptions options = _listening.Read(line, span, pair.A.SampleRate);
        string? plotPath = _plot.Read(line);

        SurveyResult result = pair.A.Length < LongRecord
            ? Locate(null)
            : ProgressBar.While(line.Error, "Listening", Locate);

        if (line.GetValue(_json))
        {
            line.Output.WriteJson(result);
        }
        else
        {
            SurveyPrinter.Write(line.Output, result, span);
        }

        // After the answer, so that a full disk does not cost it.
        if (plotPath is not null)
        {
            SurveyPlot.Save(plotPath, result, span);
        }

        SurveyResult Locate(IProgress<double>? progress) =>
            pair.Locate(span, options with { Progress = progress });
    }
}
