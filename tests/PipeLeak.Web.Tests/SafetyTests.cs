using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using PipeLeak.Service.Security;
using static Microsoft.Playwright.Assertions;

namespace PipeLeak.Web.Tests;

public sealed partial class SafetyTests(Stage stage)
{
    private const string Markup = "<script>alert(1)</script><img src=x onerror=alert(2)>";

    /// <summary>The buttons that only show, play or save what there is.</summary>
    private static readonly string[] Harmless =
    [
        "Download CSV", "Download GeoJSON", "Listen to A", "Listen to B", "Save as WAV", "Print", "Sign out",
        "Previous", "Next",
    ];

    [Theory]
    [InlineData(Screen.Phone)]
    [InlineData(Screen.Desktop)]
    public async Task Name_ThatIsMarkup_StaysText(Screen screen)
    {
        Tour tour = await Tour.OfAsync(stage);
        await stage.AskAsync(HttpMethod.Patch, "nodes/valve-11", new { name = Markup });
        await using Tab tab = await stage.SignInAsync(screen, Role.Operator, Markup);
        foreach (string path in (string[])["/fleet", "/deploy", Tour.Span, tour.Finding, tour.Report, "/account", "/"])
        {
            await tab.GoAsync(path);
            Assert.Contains(Markup, await tab.Main.TextContentAsync() + await tab.Main.AriaSnapshotAsync());
            await Expect(tab.Main.Locator("script, [onerror]")).ToHaveCountAsync(0);
            Tab.AssertNone(await tab.FaultsAsync(scan: false));
        }
    }

    [Theory]
    [InlineData(Screen.Phone)]
    [InlineData(Screen.Desktop)]
    public async Task EveryPage_ForAReader_OffersNoChange(Screen screen)
    {
        Tour tour = await Tour.OfAsync(stage);
        await using Tab tab = await stage.SignInAsync(screen, Role.ReadOnly);
        List<string> faults = [];
        foreach (string path in tour.Pages)
        {
            await tab.GoAsync(path);
            faults.AddRange(await tab.FaultsAsync(scan: false));
            faults.AddRange((await tab.Main.Locator("button:not(.map *)").AllTextContentsAsync())
                .Except(Harmless).Select(name => $"{path}: offers '{name}'"));
        }

        Tab.AssertNone(faults);
    }

    [Fact]
    public async Task EveryChange_WithAReadersSession_IsForbidden()
    {
        await using Tab tab = await stage.SignInAsync(Screen.Phone, Role.ReadOnly);
        CancellationToken cancellation = TestContext.Current.CancellationToken;
        using var reader = new HttpClient { BaseAddress = new Uri(stage.District.Address) };
        reader.DefaultRequestHeaders.Authorization =
            new("Bearer", await tab.Page.EvaluateAsync<string>("localStorage.getItem('pipeleak.session')"));
        JsonNode api = (await reader.GetFromJsonAsync<JsonNode>("/openapi/v1.json", cancellation))!;
        (string Method, string Path)[] changes =
        [
            .. from route in api["paths"]!.AsObject()
               from operation in route.Value!.AsObject()
               where operation.Key != "get"
               select (operation.Key, Parameter().Replace(route.Key, "1")),
        ];

        Assert.Contains(("put", "/api/v1/findings/1/status"), changes);
        foreach ((string method, string path) in changes)
        {
            using var request = new HttpRequestMessage(HttpMethod.Parse(method), path);
            using HttpResponseMessage answer = await reader.SendAsync(request, cancellation);
            Assert.Equal((method, path, HttpStatusCode.Forbidden), (method, path, answer.StatusCode));
        }
    }

    [GeneratedRegex("{[^}]*}")]
    private static partial Regex Parameter();
}
