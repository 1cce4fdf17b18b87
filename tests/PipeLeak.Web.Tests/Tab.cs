using System.Collections.Concurrent;
using System.Globalization;
using Deque.AxeCore.Commons;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace PipeLeak.Web.Tests;

public enum Screen
{
    Phone,
    Desktop,
}

/// <summary>One user's browser. It notes whatever no page may do, for <see cref="FaultsAsync"/> to report.</summary>
internal sealed class Tab(IPage page, string site) : IAsyncDisposable
{
    private static readonly string Axe = new BundledAxeScriptProvider().GetScript();

    private readonly ConcurrentQueue<string> _faults = new();

    public IPage Page => page;

    public ILocator Main => page.Locator("main");

    public static async Task<Tab> OpenAsync(IBrowser browser, string site, Screen screen)
    {
        IBrowserContext context = await browser.NewContextAsync(new()
        {
            ViewportSize = screen == Screen.Phone
                ? new() { Width = 390, Height = 844 }
                : new() { Width = 1280, Height = 800 },
            HasTouch = screen == Screen.Phone,
            Locale = "en-GB",
        });
        context.SetDefaultTimeout((float)Stage.Patience.TotalMilliseconds);
        var tab = new Tab(await context.NewPageAsync(), site);
        tab.Watch();
        return tab;
    }

    public ILocator Button(string name) => page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public ILocator Link(string name) => page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    /// <summary>Goes to another page of the console, and waits until it is drawn.</summary>
    public async Task GoAsync(string path)
    {
        await page.GotoAsync($"{site}/#{path}");
        await ArriveAsync(path);
    }

    public async Task ArriveAsync(string path)
    {
        await Expect(page).ToHaveURLAsync($"{site}/#{path}");

        // The address changes at once, and the console hears of it in a later task.
        await NextFrameAsync();
        await Expect(page.Locator("main:not([aria-busy]) h1")).ToBeVisibleAsync();
        await Expect(Main.GetByText("Working out the curves")).ToHaveCountAsync(0);
    }

    /// <summary>Waits for the answer, and reads its distance from valve A.</summary>
    public async Task<double> DigDistanceAsync(string unit)
    {
        string answer = await Main.GetByRole(AriaRole.Heading, new() { Name = "from valve A" }).InnerTextAsync();
        Assert.Matches($@"^Dig [\d.]+\s{unit} from valve A,\s±[\d.]+\s{unit}$", answer);
        return double.Parse(answer.Split()[1], CultureInfo.InvariantCulture);
    }

    /// <summary>What is wrong with the page as it stands, and what went wrong since the last call.</summary>
    public async Task<IReadOnlyList<string>> FaultsAsync(bool scan = true)
    {
        await NextFrameAsync();
        List<string> faults = [.. await Main.GetByRole(AriaRole.Alert).AllInnerTextsAsync()];
        faults.AddRange(from word in (await Main.InnerTextAsync()).Split()
                        where word is "undefined" or "NaN" or "null" or "[object"
                        select $"shows '{word}'");
        if (await page.EvaluateAsync<int>("document.documentElement.scrollWidth - innerWidth") is > 0 and int excess)
        {
            faults.Add($"scrolls sideways by {excess} px");
        }

        faults.AddRange(scan ? await ScanAsync() : []);
        while (_faults.TryDequeue(out string? fault))
        {
            faults.Add(fault);
        }

        return [.. faults.Select(fault => $"{new Uri(page.Url).Fragment}: {fault}")];
    }

    public async Task AssertSoundAsync() => AssertNone(await FaultsAsync());

    /// <summary>Unlike <c>Assert.Empty</c>, it shows each fault in full.</summary>
    public static void AssertNone(IReadOnlyList<string> faults) =>
        Assert.True(faults.Count == 0, string.Join('\n', faults));

    public ValueTask DisposeAsync() => page.Context.DisposeAsync();

    /// <summary>Runs all of axe's usual rules in place. Its Playwright binding opens a window for each scan.</summary>
    private async Task<string[]> ScanAsync()
    {
        if (!await page.EvaluateAsync<bool>("'axe' in window"))
        {
            await page.EvaluateAsync(Axe);
        }

        return await page.EvaluateAsync<string[]>(
            """
            async () => (await axe.run({ resultTypes: ['violations'] })).violations
              .map(({ id, nodes }) => `axe ${id}: ${nodes.slice(0, 3).map(node => node.html).join(' ')}`)
            """);
    }

    /// <summary>Charts measure their width in one frame, and draw in the next.</summary>
    private async Task NextFrameAsync() => await page.EvaluateAsync(
        "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(done))))");

    private void Watch()
    {
        page.PageError += (_, error) => _faults.Enqueue($"script error: {error}");
        page.Console += (_, message) =>
        {
            // What the content policy blocks shows up here. So does each 4xx, which a page may well expect.
            if (message.Type == "error" && !message.Text.Contains("status of 4", StringComparison.Ordinal))
            {
                _faults.Enqueue(message.Text);
            }
        };
        page.Request += (_, request) =>
        {
            if (new Uri(request.Url) is { Scheme: not ("blob" or "data") } url && !new Uri(site).IsBaseOf(url))
            {
                _faults.Enqueue($"requests {request.Url}");
            }
        };
    }
}
