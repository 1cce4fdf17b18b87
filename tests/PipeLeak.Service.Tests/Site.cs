using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using PipeLeak.Service.Api;
using PipeLeak.Service.Security;

namespace PipeLeak.Service.Tests;

/// <summary>The whole service, running on free loopback ports in a folder of its own.</summary>
internal sealed class Site : IAsyncDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("pipeleak-test-");
    private readonly CancellationTokenSource _patience = new(TimeSpan.FromMinutes(5));
    private readonly WebApplication _service;

    private Site(Func<ServiceOptions, ServiceOptions>? options, Action<IServiceCollection>? services)
    {
        var usual = new ServiceOptions(_folder.FullName) { RequestsPerSecond = 100_000 };
        _service = WebService.Build(
            options?.Invoke(usual) ?? usual,
            all =>
            {
                all.AddSingleton<TimeProvider>(Time);
                services?.Invoke(all);
            });
    }

    public SteppedTime Time { get; } = new();

    /// <summary>Ends a wait that would otherwise hang a failing test.</summary>
    public CancellationToken Patience => _patience.Token;

    public HttpClient Anonymous { get; } = new();

    public HttpClient Reader { get; } = new();

    /// <summary>It waits for "100 Continue", since a client that began to send could not read a refusal.</summary>
    public HttpClient Operator { get; } =
        new(new SocketsHttpHandler { Expect100ContinueTimeout = Timeout.InfiniteTimeSpan });

    public IssuedKey ReaderKey { get; private set; } = null!;

    public IServiceProvider Services => _service.Services;

    public static async Task<Site> StartAsync(
        Func<ServiceOptions, ServiceOptions>? options = null, Action<IServiceCollection>? services = null)
    {
        var site = new Site(options, services);
        await site._service.StartAsync(site.Patience);
        site.Anonymous.BaseAddress = site.Reader.BaseAddress = site.Operator.BaseAddress =
            new Uri(site._service.Urls.Single());
        site.ReaderKey = await site.SignInAsync(site.Reader, Role.ReadOnly);
        await site.SignInAsync(site.Operator, Role.Operator);
        return site;
    }

    public T Get<T>()
        where T : notnull => Services.GetRequiredService<T>();

    /// <summary>Reads with the read-only key, and expects success.</summary>
    public async Task<JsonNode> GetAsync(string path) => (await Reader.GetFromJsonAsync<JsonNode>(path, Patience))!;

    /// <summary>Sends JSON text with the operator's key. An empty answer comes back as an empty object.</summary>
    public async Task<(HttpStatusCode Status, JsonNode Body)> SendAsync(
        HttpMethod method, string path, string? json = null)
    {
        using var request = new HttpRequestMessage(method, path);
        request.Content = json is null ? null : new StringContent(json, Encoding.UTF8, "application/json");
        using HttpResponseMessage response = await Operator.SendAsync(request, Patience);
        string body = await response.Content.ReadAsStringAsync(Patience);
        return (response.StatusCode, body.Length == 0 ? new JsonObject() : JsonNode.Parse(body)!);
    }

    public async Task WaitUntilAsync(Func<Task<bool>> condition)
    {
        // Asking ever less often leaves the processor to the work that is awaited.
        for (int pause = 10; !await condition(); pause = Math.Min(pause + 10, 100))
        {
            await Task.Delay(pause, Patience);
        }
    }

    public async ValueTask DisposeAsync()
    {
        Array.ForEach([Anonymous, Reader, Operator], client => client.Dispose());
        await _service.StopAsync(CancellationToken.None);
        await _service.DisposeAsync();
        _patience.Dispose();
        _folder.Delete(recursive: true);
    }

    private async Task<IssuedKey> SignInAsync(HttpClient client, Role role)
    {
        IssuedKey key = await Get<ApiKeys>().AddAsync(role.ToString(), role);
        client.DefaultRequestHeaders.Authorization = new("Bearer", key.Key);
        return key;
    }
}
