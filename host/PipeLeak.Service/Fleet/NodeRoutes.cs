using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using PipeLeak.Protocol;
using PipeLeak.Service.Api;
using PipeLeak.Service.Security;

namespace PipeLeak.Service.Fleet;

/// <summary>A node to register.</summary>
/// <param name="Id">1 to 32 ASCII letters, digits, '-' or '_', as typed into the node.</param>
/// <param name="Name">Up to 200 characters. The id by default.</param>
/// <param name="Location">Where it sits.</param>
/// <param name="CheckIn">The longest that it may sleep out of touch: 300 to 86,400 s. An hour by default.</param>
/// <param name="Calibration">The reference board's by default.</param>
internal sealed record NewNode(
    string Id, string? Name = null, GeoPoint? Location = null, int? CheckIn = null, Calibration? Calibration = null);

/// <summary>A node with its MQTT password, which cannot be read again. Its user name is its id.</summary>
internal sealed record IssuedNode(FleetNode Node, string Password);

/// <summary><c>/api/v1/nodes</c>.</summary>
internal static class NodeRoutes
{
    public static void MapNodes(this IEndpointRouteBuilder api)
    {
        RouteGroupBuilder all = api.MapGroup("").WithTags("Nodes");
        all.MapGet("/nodes", ListAsync).WithSummary("List the nodes, with their health.");
        all.MapGet("/nodes.geojson", MapAsync).WithSummary("Give every node as a GeoJSON point.")
            .Produces<MapLayer<FleetNode>>(contentType: MapLayer.ContentType);
        all.MapPost("/nodes", AddAsync).WithSummary("Register a node. Only this answer holds its password.");

        RouteGroupBuilder node = all.MapGroup("/nodes/{id}");
        node.MapGet("", (string id, NodeStore nodes) => nodes.GetAsync(id)).WithSummary("Give a node and its health.");
        node.MapPatch("", (string id, NodeChange change, NodeStore nodes) => nodes.ChangeAsync(id, change))
            .WithSummary("Rename, locate or calibrate a node.");
        node.MapDelete("", RemoveAsync).WithSummary("Remove a node that is on no span, and revoke its password.");
        node.MapPost("/credentials", IssueAsync).WithSummary("Give a node a new password in place of the old.");
        node.MapDelete("/credentials", RevokeAsync).WithSummary("Revoke a node's password.");
        node.MapPut("/booking", (string id, Booking booking, NodeStore nodes) => nodes.BookAsync(id, booking))
            .WithSummary("Have a node stay awake for a crew.");
        node.MapDelete("/booking", DismissAsync).WithSummary("Cancel a node's booking, and send it to sleep.");
    }

    private static Task<Page<FleetNode>> ListAsync([AsParameters] PageRequest page, NodeStore nodes) =>
        page.ReadAsync("", nodes.ListAsync, node => node.Id);

    private static async Task<IResult> MapAsync(NodeStore nodes) => MapLayer.Of(
        await nodes.ListAsync("", int.MaxValue), node => node.Id, node => MapShape.Point(node.Location));

    private static async Task<Created<IssuedNode>> AddAsync(NewNode given, NodeStore nodes, NodeCredentials credentials)
    {
        FleetNode node = await nodes.AddAsync(
            given.Id, new NodeChange(given.Name, given.Location, given.CheckIn, given.Calibration));
        return TypedResults.Created(
            $"/api/v1/nodes/{node.Id}", new IssuedNode(node, await credentials.IssueAsync(node.Id)));
    }

    private static async Task<NoContent> RemoveAsync(string id, NodeStore nodes, NodeCredentials credentials)
    {
        await nodes.RemoveAsync(id);
        await credentials.RevokeAsync(id);
        return TypedResults.NoContent();
    }

    private static async Task<IssuedNode> IssueAsync(string id, NodeStore nodes, NodeCredentials credentials) =>
        new(await nodes.GetAsync(id), await credentials.IssueAsync(id));

    private static async Task<NoContent> RevokeAsync(string id, NodeStore nodes, NodeCredentials credentials)
    {
        await nodes.GetAsync(id);
        await credentials.RevokeAsync(id);
        return TypedResults.NoContent();
    }

    private static async Task<NoContent> DismissAsync(string id, NodeStore nodes)
    {
        await nodes.DismissAsync(id);
        return TypedResults.NoContent();
    }
}
