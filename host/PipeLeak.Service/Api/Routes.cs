using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using PipeLeak.Service.Findings;
using PipeLeak.Service.Fleet;
using PipeLeak.Service.GasLines;
using PipeLeak.Service.Operations;
using PipeLeak.Service.Outbox;
using PipeLeak.Service.Pressure;
using PipeLeak.Service.Security;
using PipeLeak.Service.Uploads;
using PipeLeak.Web;

namespace PipeLeak.Service.Api;

/// <summary>Everything that the service answers over HTTP.</summary>
internal static class Routes
{
    public static void MapPipeLeak(this IEndpointRouteBuilder site)
    {
        site.MapConsole(site.ServiceProvider.GetRequiredService<ServiceOptions>().Tiles?.Origin());
        site.MapSignIn();
        site.MapOpenApi();
        site.MapMonitoring();

        RouteGroupBuilder api = site.MapGroup("/api/v1").RequireAuthorization(KeyAuthentication.Policy)
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status401Unauthorized);
        api.MapFindings();
        api.MapWebhooks();
        api.MapKeys();
        api.MapSessions();
        api.MapFleet();
        api.MapBursts();
        api.MapBenches();
        api.MapGasLines();
        api.MapAnalyses();
    }
}
