using System.Diagnostics;
using Dapper;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using MQTTnet;
using PipeLeak.Pipes;
using PipeLeak.Service;
using PipeLeak.Service.Messaging;
using PipeLeak.Service.Security;
using PipeLeak.Service.Storage;
using PipeLeak.Service.Surveys;
using PipeLeak.Service.Tests.Delivery;
using PipeLeak.Simulation;
using PipeLeak.Simulation.Board;

namespace PipeLeak.Benchmarks;

/// <summary>
/// A night on the embedded broker and SQLite. Two virtual nodes record a simulated leak once, and every pair of nodes
/// then signs in and uploads those records as its own. The senders share the process, so their cost is included.
/// </summary>
internal sealed class ServiceLoad(IServiceProvider service)
{
    private const long Start = 1_450_000_000;
    private const int Seconds = 30;
    private const double Rate = 16_000;
    private const double LeakAt = 31.7;
    private const int NodesAtOnce = 100;

    private static readonly PipeSpan Pipe = new(new Section(100, 1250));

    private int Port => Get<EmbeddedBroker>().EndPoint.Port;

    public static void Report(int nodes) => ReportAsync(spans: (nodes + 1) / 2).GetAwaiter().GetResult();

    private static async Task ReportAsync(int spans)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("pipeleak-load-");
        try
        {
            HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
            builder.Services.AddPipeLeak(new ServiceOptions(folder.FullName));
            using IHost host = builder.Build();
            await host.StartAsync();
            await new ServiceLoad(host.Services).MeasureAsync(spans);
            await host.StopAsync();
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static SensorSignal Felt(float[] samples) => new(Array.ConvertAll(samples, x => 0.02f * x), Rate, Start);

    private async Task MeasureAsync(int spans)
    {
        byte[][][] records = await RecordAsync();
        var nodes = new List<Node>();
        for (int span = 1; span <= spans; span++)
        {
            nodes.AddRange(await AddSpanAsync(span));
        }

        TimeSpan before = Environment.CpuUsage.TotalTime;
        var clock = Stopwatch.StartNew();
        await Parallel.ForAsync(0, nodes.Count, new ParallelOptions { MaxDegreeOfParallelism = NodesAtOnce },
            (i, cancellation) => UploadAsync(nodes[i], records[i % 2], cancellation));
        TimeSpan uploaded = clock.Elapsed;
        while (await CountAsync("surveys WHERE analysed_at IS NULL AND waiting = 0") > 0)
        {
            await Task.Delay(100);
        }

        double wall = clock.Elapsed.TotalSeconds, cpu = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        using var process = Process.GetCurrentProcess();
        Console.WriteLine(
            $"""
            {nodes.Count} nodes, {records[0].Sum(message => message.Length)} bytes each, on {spans} spans
            Confirmed in {uploaded.TotalSeconds:F1} s, and analysed in {wall:F1} s
            CPU: {cpu:F1} s, or {1000 * cpu / spans:F0} ms a survey
            Peak memory: {process.PeakWorkingSet64 / 1e6:F0} MB
            Findings: {await CountAsync("findings WHERE span_id <> 's0'")}
            Surveys within 0.1 m of the leak: {await CountRightAsync(spans)}
            """);
    }

    private async Task<byte[][][]> RecordAsync()
    {
        VirtualPipe pipe = new VirtualPipe(Pipe, Rate, Seconds, seed: 1)
            .Add(new NoiseSource(LeakAt, new Acoustics.Band(500, 2500), SignalToNoiseDb: 0));
        Node[] ends = await AddSpanAsync(0);
        await using VirtualNode a = await VirtualNode.StartAsync(ends[0].Id, Port, Felt(pipe.A), 1, ends[0].Password);
        await using VirtualNode b = await VirtualNode.StartAsync(ends[1].Id, Port, Felt(pipe.B), 2, ends[1].Password);
        var order = new Protocol.SurveyCommand(Start, Seconds, Protocol.Band.Wide);
        await Get<Surveyor>().RunUncheckedAsync("s0", order, default);
        return await Task.WhenAll(
            ends.Select(async end => (await Get<RecordStore>().ReadAsync(end.Id, Start)).ToArray()));
    }

    private async Task<Node[]> AddSpanAsync(int number)
    {
        string a = $"a{number:D6}", b = $"b{number:D6}";
        await Get<SpanStore>().AddAsync(new WatchedSpan($"s{number}", a, b, Pipe));
        return [new(a, await Get<NodeCredentials>().IssueAsync(a)), new(b, await Get<NodeCredentials>().IssueAsync(b))];
    }

    private async ValueTask UploadAsync(Node node, byte[][] messages, CancellationToken cancellation)
    {
        MqttClientOptions options = new MqttClientOptionsBuilder()
            .WithTcpServer("127.0.0.1", Port).WithClientId(node.Id).WithCredentials(node.Id, node.Password).Build();
        using Uploader uploader = await Uploader.ConnectAsync(options, node.Id);
        await uploader.DeliverAsync(Relabelled.From(messages, node.Id, Start), cancellation);
    }

    private async Task<int> CountRightAsync(int spans)
    {
        int right = 0;
        for (int span = 1; span <= spans; span++)
        {
            var result = await Get<SurveyStore>().FindResultAsync(new SurveyKey($"s{span}", Start));
            right += result?.Leaks is [var leak] && Math.Abs(leak.DistanceFromA - LeakAt) < 0.1 ? 1 : 0;
        }

        return right;
    }

    private Task<int> CountAsync(string rows) =>
        Get<Database>().ReadAsync(connection => connection.ExecuteScalarAsync<int>($"SELECT COUNT(*) FROM {rows}"));

    private T Get<T>()
        where T : notnull => service.GetRequiredService<T>();

    private sealed record Node(string Id, string Password);
}
