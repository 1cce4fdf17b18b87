using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using PipeLeak.Pipes;
using PipeLeak.Service.Api;
using PipeLeak.Service.Fleet;

namespace PipeLeak.Service.Findings;

/// <summary><c>/api/v1/findings</c>.</summary>
internal static class FindingRoutes
{
    private const string Csv = "text/csv";

    public static void MapFindings(this IEndpointRouteBuilder api)
    {
        RouteGroupBuilder all = api.MapGroup("").WithTags("Findings");
        all.MapGet("/findings", ListAsync).WithSummary("List findings, the most urgent first.");
        all.MapGet("/findings.geojson", MapAsync).WithSummary("The whole list as GeoJSON.")
            .Produces<MapLayer<Finding>>(contentType: MapLayer.ContentType);
        all.MapGet("/findings.csv", TableAsync).WithSummary("The whole list as CSV.")
            .Produces<string>(contentType: Csv);

        RouteGroupBuilder one = all.MapGroup("/findings/{id}");
        one.MapGet("", (string id, FindingStore findings) => findings.GetAsync(id)).WithSummary("Read a finding.");
        one.MapGet("/history", (string id, FindingStore findings) => findings.HistoryAsync(id))
            .WithSummary("What each survey heard of a finding, and what makes up its interval.");
        one.MapPut("/status", (string id, StatusChange change, FindingStore findings) =>
                findings.SetStatusAsync(id, change))
            .WithSummary("Mark a finding confirmed, repaired or dismissed, or take that back with suspected.");
        one.MapPut("/dig", (string id, Dig dig, FindingStore findings) => findings.DigAsync(id, dig))
            .WithSummary("Enter where the leak really was, and so correct the span's wave speed.");
    }

    private static Task<Page<Finding>> ListAsync(
        string? spanId, string? lineId, string? status, [AsParameters] PageRequest page, FindingStore findings) =>
        page.ReadAsync(
            FindingRows.First,
            (after, limit) => findings.ListAsync(Filter(spanId, lineId, status), after, limit),
            FindingRows.KeyOf);

    private static async Task<IResult> MapAsync(
        string? spanId, string? lineId, string? status, FindingStore findings) =>
        MapLayer.Of(
            await findings.ListAsync(Filter(spanId, lineId, status)),
            finding => finding.Id,
            finding => MapShape.Point(
                finding is { Latitude: { } north, Longitude: { } east } ? new GeoPoint(north, east) : null));

    private static async Task<IResult> TableAsync(
        string? spanId, string? lineId, string? status, FindingStore findings)
    {
        IReadOnlyList<Finding> rows = await findings.ListAsync(Filter(spanId, lineId, status));
        return TypedResults.Stream(
            body => FindingsCsv.WriteAsync(body, rows), $"{Csv}; charset=utf-8", "findings.csv");
    }

    private static FindingFilter Filter(string? spanId, string? lineId, string? statuses)
    {
        var known = Enum.GetValues<FindingStatus>().ToDictionary(status => StrictJson.Word(status));
        return new FindingFilter(spanId, [.. (statuses?.Split(',') ?? []).Select(Parse)]) { LineId = lineId };

        FindingStatus Parse(string word) => known.TryGetValue(word, out FindingStatus status)
            ? status
            : throw new InputException($"'status' takes {string.Join(", ", known.Keys)}, not '{word}'.");
    }
}
