using System.Text.Json;
using System.Text.Json.Nodes;
using PipeLeak.Acoustics;
using PipeLeak.Cli.Common;
using PipeLeak.Files;
using PipeLeak.Pipes;

namespace PipeLeak.Cli.Locate;

/// <summary>Writes the answer of three or more sensors: a pair's answer, and the wave speed.</summary>
internal static class RowPrinter
{
    public static void WriteJson(TextWriter output, RowResult result)
    {
        JsonObject json = JsonSerializer.SerializeToNode(result.Survey, Json.Options)!.AsObject();
        json["waveSpeed"] = JsonSerializer.SerializeToNode(result.WaveSpeed, Json.Options);
        output.WriteJson(json);
    }

    public static void Write(TextWriter output, RowResult result, PipeSpan main)
    {
        output.WriteLine("A is the first sensor, and B the last.");
        if (result.WaveSpeed is { } speed)
        {
            output.WriteLine(SpeedCommand.Describe(speed));
        }

        SurveyPrinter.Write(output, result.Survey, main);
    }
}
