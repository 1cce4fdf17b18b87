using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using PipeLeak.Service.Findings;
using PipeLeak.Service.Fleet;
using PipeLeak.Service.GasLines;
using PipeLeak.Service.Operations;
using PipeLeak.Service.Outbox;
using PipeLeak.Service.Pressure;
using PipeLeak.Service.Security;

namespace PipeLeak.Service.Api;

/// <summary>Everything that the service answers over HTTP.</summary>
internal static class Routes
{
    private const string FrontPage = """
        <!doctype html>
        <html lang="en">
        <meta charset="utf-8">
        <title>PipeLeak</title>
        <h1>PipeLeak</h1>
        <p>The API is under <code>/api/v1</code>, and takes a key as <code>Authorization: Bearer KEY</code>.
        <p><a href="openapi/v1.json">OpenAPI description</a> · <a href="health">Health</a>
        </html>
        """;

    public static void MapPipeLeak(this IEndpointRouteBuilder site)
    {
        site.MapGet("/", () => TypedResults.Content(FrontPage, "text/html; charset=utf-8")).ExcludeFromDescription();
        site.MapOpenApi();
        site.MapMonitoring();

        RouteGroupBuilder api = site.MapGroup("/api/v1").RequireAuthorization(KeyAuthentication.Policy)
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status401Unauthorized);
        api.MapFindings();
        api.MapWebhooks();
        api.MapKeys();
        api.MapFleet();
        api.MapBursts();
        api.MapBenches();
        api.MapGasLines();
    }
}
