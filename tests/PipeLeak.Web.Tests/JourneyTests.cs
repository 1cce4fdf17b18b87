using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using PipeLeak.Cli.Demo.District;
using PipeLeak.Service.Security;
using static Microsoft.Playwright.Assertions;

namespace PipeLeak.Web.Tests;

/// <summary>A crew's morning with the spare pair: the real node code, on a simulated pipe that leaks.</summary>
public sealed partial class JourneyTests(Stage stage) : IAsyncDisposable
{
    private string? _span;

    [Theory]
    [InlineData(Screen.Phone)]
    [InlineData(Screen.Desktop)]
    public async Task Deploy_OnALeakingMain_EndsInADigReportOfOnePage(Screen screen)
    {
        await using Tab tab = await stage.SignInAsync(screen, Role.Operator);
        await DeployAsync(tab, $"Kiln Close by {screen}");
        await SurveyAsync(tab);
        double distance = await tab.DigDistanceAsync("m");
        Assert.Equal(DistrictPlan.SpareLeak, distance, tolerance: 1.5);
        await Expect(tab.Button("Listen to A")).ToBeVisibleAsync();

        await tab.Link("Dig report").ClickAsync();
        await Expect(tab.Main.Locator("h1")).ToHaveTextAsync($"Dig report: Kiln Close by {screen}");
        await Expect(tab.Main).ToContainTextAsync("Simulated data");
        Assert.Equal(distance, await tab.DigDistanceAsync("m"), tolerance: 0.11);
        foreach (string paper in (string[])["A4", "Letter"])
        {
            byte[] printed = await tab.Page.PdfAsync(new() { Format = paper });
            Assert.Single(PdfPage().Matches(Encoding.Latin1.GetString(printed)));
        }

        await tab.Link("Back to the finding").ClickAsync();
        await tab.Button("Mark repaired").ClickAsync();
        await Expect(tab.Button("Reopen")).ToBeVisibleAsync();
        JsonNode finding = Assert.Single(await stage.ListAsync($"findings?spanId={_span}"));
        Assert.Equal("repaired", (string?)finding["status"]);
        Tab.AssertNone(await tab.FaultsAsync(scan: false));
    }

    /// <summary>Frees the pair for the next crew.</summary>
    public async ValueTask DisposeAsync()
    {
        if (_span is not null)
        {
            await stage.AskAsync(HttpMethod.Delete, $"spans/{_span}");
        }
    }

    private static async Task SurveyAsync(Tab tab)
    {
        // Virtual nodes record in real time, so the order asks for a third of the usual record.
        await tab.Page.RouteAsync(
            "**/spans/*/surveys",
            order => order.ContinueAsync(new() { PostData = """{"duration": 10}"""u8.ToArray() }),
            new() { Times = 1 });
        await tab.Button("Survey").ClickAsync();
        await Expect(tab.Main).ToContainTextAsync("Survey of");
        await tab.AssertSoundAsync();
    }

    private async Task DeployAsync(Tab tab, string name)
    {
        await tab.Link("Deploy").ClickAsync();
        await tab.Page.GetByLabel("Node A").SelectOptionAsync("spare-a");
        await tab.Page.GetByLabel("Node B").SelectOptionAsync("spare-b");
        await tab.Button("Next: the pipe").ClickAsync();

        await tab.Page.GetByLabel("Name of the span").FillAsync(name);
        await tab.Page.GetByLabel("Length (m)").FillAsync("80");
        await tab.Page.GetByLabel("Material").SelectOptionAsync("ductile-iron");
        await tab.Page.GetByRole(AriaRole.Combobox, new() { Name = "Size" }).SelectOptionAsync("150");
        await tab.AssertSoundAsync();
        await tab.Button("Next: check the nodes").ClickAsync();

        await Expect(tab.Main).ToContainTextAsync("Both nodes are ready.");
        _span = tab.Page.Url.Split("span=")[1];
    }

    [GeneratedRegex(@"/Type\s*/Page\b")]
    private static partial Regex PdfPage();
}
