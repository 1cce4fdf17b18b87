using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Playwright;
using PipeLeak.Cli.Demo.District;
using PipeLeak.Service.Security;
using PipeLeak.Web.Tests;

[assembly: AssemblyFixture(typeof(Stage))]

// Nodes record in real time. A test that waits for one must not keep the others from a core.
[assembly: CollectionBehavior(MaxParallelThreads = -1)]

namespace PipeLeak.Web.Tests;

/// <summary>The demo's district and the system's Chromium, which all tests share.</summary>
public sealed class Stage : IAsyncLifetime
{
    /// <summary>Only a failing test waits this long.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(4);

    private const string Setting = "PIPELEAK_CHROMIUM";

    /// <summary>Chromium calls nobody on its own, and can find no host but the district.</summary>
    private static readonly string[] Switches =
    [
        "--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic",
        "--disable-gpu", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",

        // Each window would spend seconds on an address bar that nobody sees. This list replaces Playwright's own,
        // so it repeats those of its entries that keep Chromium quiet and steady.
        "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess,AimEnabled,"
            + "DestroyProfileOnBrowserClose,HttpsFirstBalancedModeAutoEnable,HttpsUpgrades,LensOverlay,MediaRouter,"
            + "NetworkTimeServiceQuerying,OptimizationHints,PaintHolding,PreconnectToSearch",
    ];

    private readonly HttpClient _operator = new();
    private VirtualDistrict? _district;
    private IPlaywright? _playwright;
    private IBrowser? _browser;

    internal VirtualDistrict District
    {
        get
        {
            Assert.SkipWhen(_district is null, $"Chromium is neither on the PATH nor named in {Setting}.");
            return _district;
        }
    }

    public async ValueTask InitializeAsync()
    {
        if (FindChromium() is not { } chromium)
        {
            return;
        }

        _district = await VirtualDistrict.StartAsync(httpPort: 0, CancellationToken.None);
        _operator.DefaultRequestHeaders.Authorization = new("Bearer", _district.Key);
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium, Args = Switches });
        Assertions.SetDefaultExpectTimeout((float)Patience.TotalMilliseconds);
    }

    public async ValueTask DisposeAsync()
    {
        await (_browser?.CloseAsync() ?? Task.CompletedTask);
        _playwright?.Dispose();
        _operator.Dispose();
        await (_district?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    /// <summary>A browser with nothing stored, in which nobody is signed in.</summary>
    internal Task<Tab> OpenAsync(Screen screen) => Tab.OpenAsync(_browser!, District.Address, screen);

    /// <summary>A browser that has followed a sign-in link.</summary>
    internal async Task<Tab> SignInAsync(Screen screen, Role role, string name = "crew")
    {
        SignInCode code = await District.Services.GetRequiredService<Sessions>().IssueCodeAsync(name, role);
        Tab tab = await OpenAsync(screen);
        await tab.Page.GotoAsync(code.LinkAt(District.Address));
        await tab.ArriveAsync("/");
        return tab;
    }

    /// <summary>Asks the API as an operator, and expects success.</summary>
    internal async Task<JsonNode?> AskAsync(HttpMethod method, string path, object? body = null)
    {
        using var request = new HttpRequestMessage(method, new Uri(new Uri($"{District.Address}/api/v1/"), path));
        request.Content = body is null ? null : JsonContent.Create(body);
        using HttpResponseMessage answer = await _operator.SendAsync(request);
        string text = await answer.Content.ReadAsStringAsync();
        Assert.True(answer.IsSuccessStatusCode, $"{method} {path}: {text}");
        return text.Length == 0 ? null : JsonNode.Parse(text);
    }

    internal async Task<JsonNode[]> ListAsync(string path) =>
        [.. (await AskAsync(HttpMethod.Get, path))!["items"]!.AsArray().OfType<JsonNode>()];

    private static string? FindChromium() => Environment.GetEnvironmentVariable(Setting) is { Length: > 0 } named
        ? named
        : (from name in (string[])["chromium", "chromium-browser", "google-chrome"]
           from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
           select Path.Combine(folder, name)).FirstOrDefault(File.Exists);
}
