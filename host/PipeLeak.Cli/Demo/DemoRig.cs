using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using PipeLeak.Acoustics;
using PipeLeak.Service;
using PipeLeak.Service.Fleet;
using PipeLeak.Service.Messaging;
using PipeLeak.Service.Security;
using PipeLeak.Service.Storage;
using PipeLeak.Service.Surveys;
using PipeLeak.Simulation.Board;

namespace PipeLeak.Cli.Demo;

/// <summary>What the service concluded, and the most that either node sent for it, MQTT's headers included.</summary>
internal sealed record DemoOutcome(SurveyResult Result, long UploadedBytesPerNode);

/// <summary>The real service and two virtual nodes, which meet only at the broker. It leaves nothing behind.</summary>
internal static class DemoRig
{
    private const string SpanId = "demo", NodeA = "node-a", NodeB = "node-b";

    /// <summary>Far beyond the few seconds that a scene takes. It turns a hang into an error.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);

    /// <summary>Surveys a scene once, on boards drawn from <paramref name="random"/>.</summary>
    public static Task<DemoOutcome> RunAsync(
        DemoScene scene, Random random, TextWriter progress, CancellationToken cancellation) => WithServiceAsync(
        TimeProvider.System, (service, end) => SurveyAsync(service, scene, random, progress, end), cancellation);

    /// <summary>Runs the service in a temporary folder for as long as a scene takes.</summary>
    public static async Task<T> WithServiceAsync<T>(
        TimeProvider time, Func<IServiceProvider, CancellationToken, Task<T>> scene, CancellationToken cancellation)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("pipeleak-demo-");
        try
        {
            HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(
                new HostApplicationBuilderSettings { ContentRootPath = folder.FullName });
            builder.Services.AddSingleton(time).AddPipeLeak(new ServiceOptions(folder.FullName));
            using IHost host = builder.Build();
            using var end = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            end.CancelAfter(Patience);
            try
            {
                await host.StartAsync(end.Token);
                return await scene(host.Services, end.Token);
            }
            catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
            {
                throw new TimeoutException($"The demo came to no result within {Patience.TotalMinutes} minutes.");
            }
            finally
            {
                await end.CancelAsync();
                await host.StopAsync(CancellationToken.None);
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>Reads something again and again, until it is ready.</summary>
    public static async Task<T> UntilAsync<T>(Func<Task<T>> read, Func<T, bool> isReady, CancellationToken cancellation)
    {
        T value;
        while (!isReady(value = await read()))
        {
            await Task.Delay(PollInterval, cancellation);
        }

        return value;
    }

    /// <summary>Waits for work that needs nodes. One completes early only by a fault, which is then thrown.</summary>
    public static async Task<T> WhileRunningAsync<T>(Task<T> work, params VirtualNode[] nodes)
    {
        await await Task.WhenAny([work, .. nodes.Select(node => node.Completion)]);
        return await work;
    }

    private static async Task<DemoOutcome> SurveyAsync(
        IServiceProvider service, DemoScene scene, Random random, TextWriter progress, CancellationToken cancellation)
    {
        await service.GetRequiredService<SpanStore>().AddAsync(new WatchedSpan(SpanId, NodeA, NodeB, scene.Span));
        int port = service.GetRequiredService<EmbeddedBroker>().EndPoint.Port;
        progress.WriteLine("The service is up, with its MQTT broker on loopback.");
        await service.GetRequiredService<SettingsPublisher>().PublishAsync(cancellation);

        NodeCredentials passwords = service.GetRequiredService<NodeCredentials>();
        await using VirtualNode a = await VirtualNode.StartAsync(
            NodeA, port, scene.A, random.Next(), await passwords.IssueAsync(NodeA), cancellation);
        await using VirtualNode b = await VirtualNode.StartAsync(
            NodeB, port, scene.B, random.Next(), await passwords.IssueAsync(NodeB), cancellation);
        progress.WriteLine(
            $"Two virtual nodes record {scene.Survey.Duration} s, on crystals that are " +
            $"{a.CrystalError * 1e6:+0.0;-0.0} and {b.CrystalError * 1e6:+0.0;-0.0} ppm off.");

        SurveyResult result = await WhileRunningAsync(
            service.GetRequiredService<Surveyor>().RunUncheckedAsync(SpanId, scene.Survey, cancellation), a, b);
        return new DemoOutcome(result, Math.Max(a.UploadedBytes, b.UploadedBytes));
    }
}
