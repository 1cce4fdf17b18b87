using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using PipeLeak.Acoustics;
using PipeLeak.Cli.Common;
using PipeLeak.Cli.Locate;
using PipeLeak.Files;
using PipeLeak.Files.Wav;
using PipeLeak.Pipes;

namespace PipeLeak.Cli.Speeds;

/// <summary><c>pipeleak locate --sensors</c>: position and wave speed from three or more sensors.</summary>
internal sealed record RowSurvey(RowResult Result, PipeSpan Main)
{
    public static RowSurvey Run(
        ParseResult line, string[] paths, double[] positions, SpanOptions span, ListeningOptions listening)
    {
        if (positions is not [0, _, .., > 0] || paths.Length == 0)
        {
            throw new InputException("--sensors needs three or more rising distances from 0, and their recordings.");
        }

        if (paths.DistinctBy(Path.GetFullPath).Count() < paths.Length)
        {
            throw new InputException("A file is given twice. Give each sensor's own file.");
        }

        PipeSpan main = span.Read(line, positions[^1], SpeedCommand.AnySpeed);
        List<WavFile> files = [];
        try
        {
            Array.ForEach(paths, path => files.Add(WavFile.Open(path)));
            BroadcastTime[] starts = [.. files.Select(file => file.Start).OfType<BroadcastTime>()];
            if (starts.Any(start => start.After(starts[0]) != 0))
            {
                throw new InputException("--sensors needs files that start together, and their own times differ.");
            }

            Signal[] signals = [.. files.SelectMany(file => file.Channels)];
            LocateOptions options = listening.Read(line, main, signals[0].SampleRate);
            return new RowSurvey(RowCorrelator.Locate(signals, positions, main, options), main);
        }
        finally
        {
            files.ForEach(file => file.Dispose());
        }
    }

    public void Write(TextWriter output, bool asJson)
    {
        if (asJson)
        {
            JsonObject json = JsonSerializer.SerializeToNode(Result.Survey, Json.Options)!.AsObject();
            json["waveSpeed"] = JsonSerializer.SerializeToNode(Result.WaveSpeed, Json.Options);
            output.WriteJson(json);
            return;
        }

        output.WriteLine("A is the first sensor, and B the last.");
        if (Result.WaveSpeed is { } speed)
        {
            output.WriteLine(SpeedCommand.Describe(speed));
        }

        SurveyPrinter.Write(output, Result.Survey, Main);
    }
}
