using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using PipeLeak.Service.Analysis;
using PipeLeak.Service.Findings;
using PipeLeak.Service.Fleet;
using PipeLeak.Service.GasLines;
using PipeLeak.Service.Messaging;
using PipeLeak.Service.Outbox;
using PipeLeak.Service.Pressure;
using PipeLeak.Service.Security;
using PipeLeak.Service.Storage;
using PipeLeak.Service.Uploads;

namespace PipeLeak.Service;

/// <summary>Puts the service together in a .NET host.</summary>
internal static class ServiceWiring
{
    /// <summary>Adds the service. Its running parts start in the order given here, and stop in reverse.</summary>
    public static IServiceCollection AddPipeLeak(this IServiceCollection services, ServiceOptions options)
    {
        services.TryAddSingleton(TimeProvider.System);
        return services
            .AddSingleton(options)
            .AddSingleton(_ => new Database(options.DataFolder, options.Postgres))
            .AddSingleton<SpanStore>()
            .AddSingleton<RecordStore>()
            .AddSingleton<SurveyStore>()
            .AddSingleton<CaptureStore>()
            .AddSingleton<Refusals>()
            .AddSingleton<Inbox>()
            .AddSingleton<BrokerLink>()
            .AddSingleton<IMessageHandler, BlockIntake>()
            .AddSingleton<IMessageHandler, CaptureIntake>()
            .AddSingleton<AcousticFindings>()
            .AddSingleton<ISurveyObserver>(provider => provider.GetRequiredService<AcousticFindings>())
            .AddSingleton<FindingStore>()
            .AddSingleton<DeliveryQueue>()
            .AddSingleton<WebhookStore>()
            .AddSingleton<WebhookSender>()
            .AddFleet()
            .AddSingleton<Watches>()
            .AddSingleton<Benches>()
            .AddSingleton<IWatchAnalyst, ShotAnalyst>()
            .AddSingleton<IWatchAnalyst, BurstAnalyst>()
            .AddSingleton<UploadDesk>()
            .AddSingleton<GasLineStore>()
            .AddSingleton<ReadingStore>()
            .AddSingleton<IMessageHandler, ReadingIntake>()
            .AddSingleton<ApiKeys>()
            .AddSingleton<Sessions>()
            .AddSingleton<NodeCredentials>()
            .AddSingleton<BrokerRules>()
            .AddSingleton<BrokerGuard>()
            .AddRunning<EmbeddedBroker>()
            .AddRunning<SurveyWorker>()
            .AddRunning<WatchWorker>()
            .AddRunning<LineWorker>()
            .AddRunning<BrokerClient>()
            .AddRunning<Courier>();
    }

    private static IServiceCollection AddRunning<T>(this IServiceCollection services)
        where T : class, IHostedService =>
        services.AddSingleton<T>().AddHostedService(provider => provider.GetRequiredService<T>());
}
