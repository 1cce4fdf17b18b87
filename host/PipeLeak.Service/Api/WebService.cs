using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using PipeLeak.Service.Fleet;
using PipeLeak.Service.Operations;

namespace PipeLeak.Service.Api;

/// <summary>The service with its web server. It reads no settings file and no environment variable.</summary>
internal static class WebService
{
    public const int LargestBody = 1 << 20;

    /// <summary>Makes the service, ready to start.</summary>
    /// <param name="options">Where it keeps its data and listens.</param>
    /// <param name="adjust">Adds or replaces services, such as logging or the clock.</param>
    public static WebApplication Build(ServiceOptions options, Action<IServiceCollection>? adjust = null)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrel(kestrel => Listen(kestrel, options));
        builder.Services.AddPipeLeak(options).AddApi();
        builder.Services.AddRateLimit(options.RequestsPerSecond);
        builder.Services.AddMonitoring();
        builder.Services.AddHostedService<FleetKeeper>();
        adjust?.Invoke(builder.Services);

        WebApplication site = builder.Build();
        site.Use(Problems.CatchAsync);
        site.UseStatusCodePages(page => Problems.ExplainStatusAsync(page.HttpContext));
        site.UseRouting();
        site.UseAuthentication();
        site.UseRateLimiter();
        site.UseAuthorization();
        site.MapPipeLeak();
        CompileOnce(site);
        return site;
    }

    /// <summary>Routing and authorisation would each compile every route for themselves, which slows a start.</summary>
    private static void CompileOnce(IEndpointRouteBuilder site)
    {
        var compiled = new DefaultEndpointDataSource([.. site.DataSources.SelectMany(source => source.Endpoints)]);
        site.DataSources.Clear();
        site.DataSources.Add(compiled);
    }

    private static void AddApi(this IServiceCollection services)
    {
        services.AddRouting().AddAuthorization().AddOpenApi(ApiDescription.Configure);
        services.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        services.ConfigureHttpJsonOptions(json => StrictJson.Configure(json.SerializerOptions));

        // The core alone: the whole would also keep a ring of cookie keys in the user's home.
        services.AddWebEncoders().AddAuthenticationCore(all => all.DefaultScheme = KeyAuthentication.SchemeName);
        new AuthenticationBuilder(services)
            .AddScheme<AuthenticationSchemeOptions, KeyAuthentication>(KeyAuthentication.SchemeName, null);
    }

    private static void Listen(KestrelServerOptions kestrel, ServiceOptions options)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxRequestBodySize = LargestBody;
        kestrel.Listen(options.Address, options.HttpPort, port =>
        {
            if (options.Tls is { } tls)
            {
                port.UseHttps(tls.Leaf, https => https.ServerCertificateChain = tls.Chain);
            }
        });
    }
}
