using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using PipeLeak.Service.Messaging;
using PipeLeak.Service.Surveys;

namespace PipeLeak.Service.Fleet;

/// <summary>Puts nodes, spans and surveys into the service.</summary>
internal static class FleetWiring
{
    /// <summary>Adds all but <see cref="FleetKeeper"/>, which only a lasting service needs.</summary>
    public static IServiceCollection AddFleet(this IServiceCollection services) => services
        .AddSingleton<NodeStore>()
        .AddSingleton<SpanEditor>()
        .AddSingleton<Scheduler>()
        .AddSingleton<SettingsPublisher>()
        .AddSingleton<Surveyor>()
        .AddSingleton<SurveyCatalogue>()
        .AddSingleton<SurveyLab>()
        .AddSingleton<Retention>()
        .AddSingleton<SpectraStore>()
        .AddSingleton<IMessageHandler>(provider => provider.GetRequiredService<SpectraStore>())
        .AddSingleton<IMessageHandler, HealthIntake>();

    public static void MapFleet(this IEndpointRouteBuilder api)
    {
        api.MapNodes();
        api.MapSpans();
        api.MapSurveys();
    }
}
