using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using PipeLeak.Service.Api;
using PipeLeak.Service.Fleet;

namespace PipeLeak.Service.Pressure;

/// <summary><c>/api/v1/spans/{id}/watches</c>.</summary>
internal static class BurstRoutes
{
    public static void MapBursts(this IEndpointRouteBuilder api)
    {
        RouteGroupBuilder all = api.MapGroup("/spans/{id}/watches").WithTags("Pressure");
        all.MapPost("", OrderAsync).WithSummary("Have both nodes of a span watch for a burst.");
        all.MapGet("", ListAsync).WithSummary("List a span's watches, newest first.");
        all.MapGet("/{startSecond:long}", GetAsync).WithSummary("Give a watch's progress and result.");
    }

    private static async Task<Created<Watch<BurstReport>>> OrderAsync(
        string id, WatchOrder? order, Watches watches, CancellationToken cancellation)
    {
        long start = await watches.WatchSpanAsync(id, order ?? new WatchOrder(), cancellation);
        return TypedResults.Created($"/api/v1/spans/{id}/watches/{start}", await GetAsync(id, start, watches));
    }

    private static async Task<Page<Watch<BurstReport>>> ListAsync(
        string id, [AsParameters] PageRequest page, SpanEditor spans, Watches watches) =>
        await watches.ListAsync<BurstReport>(WatchKind.Burst, (await spans.GetAsync(id)).Id, page);

    private static Task<Watch<BurstReport>> GetAsync(string id, long startSecond, Watches watches) =>
        watches.GetAsync<BurstReport>(WatchKind.Burst, id, startSecond);
}
