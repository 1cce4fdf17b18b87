using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using PipeLeak.Pipes;
using PipeLeak.Service;
using PipeLeak.Service.Api;
using PipeLeak.Service.Messaging;
using PipeLeak.Service.Security;

namespace PipeLeak.Cli.Demo.District;

/// <summary>
/// The service and its console on loopback, with a simulated district whose nodes run the real node code. Disposing
/// stops it all and deletes its data.
/// </summary>
internal sealed class VirtualDistrict : IAsyncDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("pipeleak-demo-");
    private readonly CancellationTokenSource _stopping = new();
    private readonly WebApplication _site;
    private readonly DistrictLife _life;
    private Task _metering = Task.CompletedTask;

    private VirtualDistrict(int httpPort)
    {
        _site = WebService.Build(new ServiceOptions(_folder.FullName, HttpPort: httpPort) { Simulated = true });
        _life = new DistrictLife(_site.Services);
    }

    public IServiceProvider Services => _site.Services;

    /// <summary>The temporary folder that holds its data.</summary>
    public string Folder => _folder.FullName;

    /// <summary>Of the console, such as <c>http://127.0.0.1:8080</c>.</summary>
    public string Address => _site.Urls.Single();

    /// <summary>Of the MQTT broker, such as <c>mqtt://127.0.0.1:1883</c>.</summary>
    public string Broker => $"mqtt://{Services.GetRequiredService<EmbeddedBroker>().EndPoint}";

    /// <summary>An operator's API key.</summary>
    public string Key { get; private set; } = "";

    /// <summary>Completes once the past nights are analysed, the gas readings stored and the bench has fired.</summary>
    public Task Filled { get; private set; } = Task.CompletedTask;

    /// <summary>Returns once the console answers and the nodes listen. The district then fills by itself.</summary>
    /// <param name="httpPort">Zero takes any free one.</param>
    /// <param name="cancellation">Gives up starting.</param>
    public static async Task<VirtualDistrict> StartAsync(int httpPort, CancellationToken cancellation)
    {
        var district = new VirtualDistrict(httpPort);
        try
        {
            await district.OpenAsync(cancellation);
            return district;
        }
        catch (Exception failure)
        {
            await district.DisposeAsync();
            if (failure is SocketException)
            {
                throw new InputException($"Cannot listen for HTTP on port {httpPort}: {failure.Message}.", failure);
            }

            throw;
        }
    }

    /// <summary>Waits until it is cancelled or the service is told to stop. The district's faults are thrown.</summary>
    public async Task RunAsync(CancellationToken cancellation)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(
            cancellation, _site.Lifetime.ApplicationStopping);
        Task stopped = Task.Delay(Timeout.Infinite, either.Token);
        List<Task> parts = [stopped, _life.NodeFailure, _metering];
        await foreach (Task ended in Task.WhenEach(parts).WithCancellation(CancellationToken.None))
        {
            if (ended == stopped)
            {
                return;
            }

            await ended;
        }
    }

    public async ValueTask DisposeAsync()
    {
        try
        {
            await _stopping.CancelAsync();
            await _metering.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await _life.DisposeAsync();
        }
        finally
        {
            await _site.StopAsync(CancellationToken.None);
            await _site.DisposeAsync();
            _stopping.Dispose();
            _folder.Delete(recursive: true);
        }
    }

    private async Task OpenAsync(CancellationToken cancellation)
    {
        await _site.StartAsync(cancellation);
        Key = (await Services.GetRequiredService<ApiKeys>().AddAsync("demo", Role.Operator)).Key;
        await _life.DeployAsync(cancellation);
        Filled = _life.FillAsync(_stopping.Token);
        _metering = MeterAsync();
    }

    private async Task MeterAsync()
    {
        await Filled;
        await _life.MeterAsync(_stopping.Token);
    }
}
