using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using PipeLeak.Acoustics;
using PipeLeak.Service;
using PipeLeak.Service.Fleet;
using PipeLeak.Service.Messaging;
using PipeLeak.Service.Security;
using PipeLeak.Service.Storage;
using PipeLeak.Simulation.Board;

namespace PipeLeak.Cli.Demo;

/// <summary>What the service concluded, and the most that either node sent for it, MQTT's headers included.</summary>
internal sealed record DemoOutcome(SurveyResult Result, long UploadedBytesPerNode);

/// <summary>The real service and two virtual nodes, which meet only at the broker. It leaves nothing behind.</summary>
internal static class DemoRig
{
    private const string SpanId = "demo", NodeA = "node-a", NodeB = "node-b";

    /// <summary>Far beyond the few seconds that a survey takes. It turns a hang into an error.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    /// <summary>Surveys a scene once, on boards drawn from <paramref name="random"/>.</summary>
    public static Task<DemoOutcome> RunAsync(
        DemoScene scene, Random random, TextWriter progress, CancellationToken cancellation) => WithServiceAsync(
        TimeProvider.System, service => SurveyAsync(service, scene, random, progress, cancellation), cancellation);

    /// <summary>Runs the service in a temporary folder for as long as a scene takes.</summary>
    public static async Task<T> WithServiceAsync<T>(
        TimeProvider time, Func<IServiceProvider, Task<T>> scene, CancellationToken cancellation)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("pipeleak-demo-");
        try
        {
            HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(
                new HostApplicationBuilderSettings { ContentRootPath = folder.FullName });
            builder.Services.AddSingleton(time).AddPipeLeak(new ServiceOptions(folder.FullName));
            using IHost host = builder.Build();
            try
            {
                await host.StartAsync(cancellation);
                return await scene(host.Services);
            }
            finally
            {
                await host.StopAsync(CancellationToken.None);
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static async Task<DemoOutcome> SurveyAsync(
        IServiceProvider service, DemoScene scene, Random random, TextWriter progress, CancellationToken cancellation)
    {
        await service.GetRequiredService<FleetStore>().AddSpanAsync(new WatchedSpan(SpanId, NodeA, NodeB, scene.Span));
        int port = service.GetRequiredService<IBroker>().EndPoint.Port;
        progress.WriteLine($"The service is up, with its MQTT broker on loopback port {port}.");

        Surveyor surveyor = service.GetRequiredService<Surveyor>();
        await service.GetRequiredService<SettingsPublisher>().PublishAsync(cancellation);

        NodeCredentials passwords = service.GetRequiredService<NodeCredentials>();
        await using VirtualNode a = await VirtualNode.StartAsync(
            NodeA, port, scene.A, random.Next(), await passwords.IssueAsync(NodeA), cancellation);
        await using VirtualNode b = await VirtualNode.StartAsync(
            NodeB, port, scene.B, random.Next(), await passwords.IssueAsync(NodeB), cancellation);
        progress.WriteLine(
            $"Two virtual nodes record {scene.Survey.Duration} s, on crystals that are " +
            $"{a.CrystalError * 1e6:+0.0;-0.0} and {b.CrystalError * 1e6:+0.0;-0.0} ppm off.");

        SurveyKey survey = await surveyor.OrderAsync(SpanId, scene.Survey, cancellation);
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            Task<SurveyResult> result = surveyor.WaitForResultAsync(survey, waiting.Token);

            // A node completes early only by a fault, which is then thrown here.
            await await Task.WhenAny(result, a.Completion, b.Completion).WaitAsync(Patience, cancellation);
            return new DemoOutcome(await result, Math.Max(a.UploadedBytes, b.UploadedBytes));
        }
        finally
        {
            await waiting.CancelAsync();
        }
    }
}
