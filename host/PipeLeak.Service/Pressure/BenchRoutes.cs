using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using PipeLeak.Hydraulics.Shots;
using PipeLeak.Service.Api;
using PipeLeak.Service.Fleet;

namespace PipeLeak.Service.Pressure;

/// <summary>The bench and the shots under each node.</summary>
internal static class BenchRoutes
{
    public static void MapBenches(this IEndpointRouteBuilder api)
    {
        api.MapGet("/benches", ([AsParameters] PageRequest page, Benches benches) =>
                page.ReadAsync("", benches.ListAsync, bench => bench.NodeId))
            .WithTags("Pressure").WithSummary("List the nodes that are the gauge of a rig.");

        RouteGroupBuilder node = api.MapGroup("/nodes/{id}").WithTags("Pressure");
        node.MapPut("/bench", (string id, Bench bench, Benches benches) => benches.SetAsync(id, bench))
            .WithSummary("Make a node the gauge of a rig.");
        node.MapGet("/bench", (string id, Benches benches) => benches.GetAsync(id)).WithSummary("Give a node's rig.");
        node.MapDelete("/bench", RemoveAsync).WithSummary("Take a node off its rig. Its shots stay.");
        node.MapPost("/shots", ArmAsync).WithSummary("Arm a bench for one shot.");
        node.MapGet("/shots", ListAsync).WithSummary("List a node's shots, newest first.");
        node.MapGet("/shots/{startSecond:long}", GetAsync).WithSummary("Give a shot's progress and result.");
        node.MapGet("/shots/{startSecond:long}/curves", (string id, long startSecond, Benches benches) =>
            benches.CurvesAsync(id, startSecond)).WithSummary("Give a shot's measured and fitted heads.");
    }

    private static async Task<NoContent> RemoveAsync(string id, Benches benches)
    {
        await benches.RemoveAsync(id);
        return TypedResults.NoContent();
    }

    private static async Task<Created<Watch<ShotResult>>> ArmAsync(
        string id, WatchOrder? order, Benches benches, Watches watches, CancellationToken cancellation)
    {
        long start = await benches.ArmAsync(id, order ?? new WatchOrder(), cancellation);
        return TypedResults.Created($"/api/v1/nodes/{id}/shots/{start}", await GetAsync(id, start, watches));
    }

    private static async Task<Page<Watch<ShotResult>>> ListAsync(
        string id, [AsParameters] PageRequest page, NodeStore nodes, Watches watches) =>
        await watches.ListAsync<ShotResult>(WatchKind.Shot, (await nodes.GetAsync(id)).Id, page);

    private static Task<Watch<ShotResult>> GetAsync(string id, long startSecond, Watches watches) =>
        watches.GetAsync<ShotResult>(WatchKind.Shot, id, startSecond);
}
