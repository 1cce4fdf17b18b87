using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using PipeLeak.Files.Networks;
using PipeLeak.Files.Tables;

namespace PipeLeak.Service.Uploads;

/// <summary><c>/api/v1/analyses</c>: a user's own files, of which nothing is stored.</summary>
internal static class AnalysisRoutes
{
    /// <summary>In MB. An hour of 48 kHz stereo takes 1,382 in 32-bit samples, and is read from disk.</summary>
    public const int LargestRecording = 2000;

    /// <summary>In MB. A table is held in memory, at about fifteen times its size.</summary>
    public const int LargestTable = 64;

    private const string Multipart = "multipart/form-data";

    public static void MapAnalyses(this IEndpointRouteBuilder api)
    {
        RouteGroupBuilder all = api.MapGroup("/analyses").WithTags("Files")
            .ProducesProblem(StatusCodes.Status413PayloadTooLarge)
            .ProducesProblem(StatusCodes.Status429TooManyRequests);
        all.MapPost("/recording", (HttpRequest request, UploadDesk desk) =>
                desk.AnalyseAsync(request, LargestRecording, FileAnalyses.Recording))
            .Accepts<RecordingParts>(Multipart).WithSummary("Locate a leak in one stereo WAV or two mono ones.");
        all.MapPost("/trace", (HttpRequest request, UploadDesk desk) =>
                desk.AnalyseAsync(request, LargestTable, FileAnalyses.Trace))
            .Accepts<TraceParts>(Multipart).WithSummary("Locate a leak in the trace of a shot.");
        all.MapPost("/readings", (HttpRequest request, UploadDesk desk) =>
                desk.AnalyseAsync(request, LargestTable, FileAnalyses.Readings))
            .Accepts<ReadingsParts>(Multipart).WithSummary("Run the leak watch on a gas line's readings.");
        all.MapPost("/network", (HttpRequest request, UploadDesk desk) =>
                desk.AnalyseAsync(request, NetworkFile.LargestMegabytes, NetworkAnswer.For))
            .Accepts<NetworkParts>(Multipart).WithSummary("Find the pipe between two valves of a network.");
    }

    // These only describe the parts to OpenAPI. Binding them would read a body before it had been given a place.
    internal sealed record RecordingParts(
        IFormFileCollection Recording, RecordedSpan Span, TableSettings? Table = null);

    internal sealed record TraceParts(
        IFormFile Trace, JsonElement Rig, IFormFile? Baseline = null, TableSettings? Table = null);

    internal sealed record ReadingsParts(IFormFile Readings, MeteredLine Line, TableSettings? Table = null);

    internal sealed record NetworkParts(IFormFileCollection Network, NetworkPick Pick);
}
