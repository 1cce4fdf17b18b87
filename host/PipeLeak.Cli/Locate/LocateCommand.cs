using System.CommandLine;
using PipeLeak.Acoustics;
using PipeLeak.Cli.Common;
using PipeLeak.Cli.Plots;
using PipeLeak.Files.Recordings;
using PipeLeak.Pipes;

namespace PipeLeak.Cli.Locate;

/// <summary><c>pipeleak locate</c>: a user's own recording in, a place to dig out.</summary>
internal sealed class LocateCommand : CommandWithExamples
{
    // Samples a channel: below this the analysis is over before a bar could be read.
    private const long LongRecord = 5_000_000;

    private readonly Argument<string[]> _files = RecordingOptions.Files();
    private readonly SensorsOption _sensors = new();
    private readonly RecordingOptions _recording = new();
    private readonly SpanOptions _span = new();
    private readonly ListeningOptions _listening = new();
    private readonly PlotOption _plot = new("Draw the spectra, the coherence and the correlation.");
    private readonly Option<bool> _json = Flags.Json();

    public LocateCommand()
        : base(
            "locate",
            "Find a leak from the sound at two sensors or more.",
            "locate pair.wav --distance 54 --material ductile-iron --size 150",
            "locate a.wav b.wav --distance 180ft --speed 1250 --speed-tolerance 2% --plot survey.png",
            "locate pair.wav --section 40:cast-iron:100 --section 14:pe:110 --json",
            "locate pair.wav --network mains.geojson --from V12 --to V15",
            "locate a.wav b.wav c.wav --sensors 0,80m,170m")
    {
        Add(_files);
        _span.AddTo(this);
        Add(_sensors);
        Add(_plot);
        Add(_json);
        _listening.AddTo(this);
        _recording.AddTo(this);
        SetAction(Run);
    }

    private static T Listen<T>(
        ParseResult line, RecordingSet heard, LocateOptions options, Func<LocateOptions, T> run) =>
        heard.Signals[0].Length < LongRecord
            ? run(options)
            : ProgressBar.While(line.Error, "Listening", progress => run(options with { Progress = progress }));

    private void Run(ParseResult line)
    {
        double[]? positions = _sensors.Read(line);
        using RecordingSet heard = _recording.Open(line, line.GetValue(_files) ?? [], positions?.Length ?? 2);
        if (positions is null)
        {
            LocateInPair(line, heard);
        }
        else
        {
            LocateInRow(line, heard, positions);
        }
    }

    private void LocateInPair(ParseResult line, RecordingSet heard)
    {
        (PipeSpan span, IReadOnlyList<string> doubts) = _span.Read(line);
        LocateOptions options = _listening.Read(line, span, heard.SampleRate);
        string? plotPath = _plot.Read(line);

        SurveyResult result = Listen(line, heard, options, given => heard.Locate(span, given));
        result = result with { Warnings = [.. doubts, .. result.Warnings] };
        if (line.GetValue(_json))
        {
            line.Output.WriteJson(result);
        }
        else
        {
            SurveyPrinter.Write(line.Output, result, span, _span.AreInFeet(line));
            SurveyPrinter.WriteAssumptions(line.Output, span);
        }

        // After the answer, so that a full disk does not cost it.
        if (plotPath is not null)
        {
            SurveyPlot.Save(plotPath, result, span);
        }
    }

    private void LocateInRow(ParseResult line, RecordingSet heard, double[] positions)
    {
        if (line.Has(_plot))
        {
            throw new InputException("--plot draws one pair, so it cannot go with --sensors.");
        }

        (PipeSpan main, IReadOnlyList<string> doubts) = _span.Read(line, positions[^1], SpanOptions.AnySpeed);
        LocateOptions options = _listening.Read(line, main, heard.SampleRate);

        RowResult result = Listen(line, heard, options, given => heard.LocateInRow(positions, main, given));
        result = result with { Survey = result.Survey with { Warnings = [.. doubts, .. result.Survey.Warnings] } };
        if (line.GetValue(_json))
        {
            RowPrinter.WriteJson(line.Output, result);
        }
        else
        {
            RowPrinter.Write(line.Output, result, main);
        }
    }
}
