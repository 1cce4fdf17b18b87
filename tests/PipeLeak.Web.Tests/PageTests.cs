using System.Text.RegularExpressions;
using Microsoft.Playwright;
using PipeLeak.Cli.Demo.District;
using PipeLeak.Service.Security;
using static Microsoft.Playwright.Assertions;

namespace PipeLeak.Web.Tests;

public sealed partial class PageTests(Stage stage)
{
    [Theory]
    [InlineData(Screen.Phone)]
    [InlineData(Screen.Desktop)]
    public async Task EveryPage_WithItsFoldsOpen_IsSound(Screen screen)
    {
        Tour tour = await Tour.OfAsync(stage);
        await using Tab tab = await stage.SignInAsync(screen, Role.Operator);
        List<string> faults = [];
        foreach (string path in tour.Pages)
        {
            await tab.GoAsync(path);
            await tab.Main.Locator("details").EvaluateAllAsync<bool[]>("all => all.map(fold => fold.open = true)");
            faults.AddRange(await tab.FaultsAsync());
        }

        Tab.AssertNone(faults);
    }

    [Fact]
    public async Task Units_SwitchedToUs_StayAndLeaveNoMetres()
    {
        Tour tour = await Tour.OfAsync(stage);
        await using Tab tab = await stage.SignInAsync(Screen.Desktop, Role.ReadOnly);
        await tab.GoAsync(tour.Finding);
        double metres = await tab.DigDistanceAsync("m");
        Assert.Equal(DistrictPlan.MillLaneLeak, metres, tolerance: 2);

        await tab.Button("Metric").ClickAsync();
        await tab.Page.ReloadAsync();
        Assert.Equal(metres, 0.3048 * await tab.DigDistanceAsync("ft"), tolerance: 0.07);
        foreach (string path in (string[])["/findings", Tour.Span, tour.Report])
        {
            await tab.GoAsync(path);
            string text = await tab.Main.InnerTextAsync();
            Assert.Contains(" ft", text);
            Assert.DoesNotMatch(Metres(), text);
        }
    }

    [Fact]
    public async Task Answer_WithoutALeak_GivesItsNextStepOnAPhonesFirstScreen()
    {
        Tour tour = await Tour.OfAsync(stage);
        await using Tab tab = await stage.SignInAsync(Screen.Phone, Role.Operator);
        await tab.GoAsync(tour.PumpSurvey);
        LocatorBoundingBoxResult step = (await tab.Main.Locator(".answer .notice.plain").BoundingBoxAsync())!;
        LocatorBoundingBoxResult menu = (await tab.Page.GetByLabel("Main", new() { Exact = true }).BoundingBoxAsync())!;
        Assert.InRange(step.Y + step.Height, 0, menu.Y);
    }

    [Fact]
    public async Task Page_OfNothing_SaysSo()
    {
        await using Tab tab = await stage.SignInAsync(Screen.Phone, Role.ReadOnly);
        await tab.GoAsync("/spans/nowhere");
        await Expect(tab.Main.GetByRole(AriaRole.Alert)).ToContainTextAsync("nowhere");
        await tab.GoAsync("/spans/%E0");
        await Expect(tab.Main).ToContainTextAsync("No such page");
    }

    [Fact]
    public async Task Page_OpenedWhileTheHotspotIsDown_SaysSoAndRecovers()
    {
        await using Tab tab = await stage.SignInAsync(Screen.Phone, Role.ReadOnly);
        await tab.Page.Context.SetOfflineAsync(true);
        await tab.Link("Fleet").ClickAsync();
        await Expect(tab.Main.Locator("h1")).ToHaveTextAsync("This page could not load");
        await Expect(tab.Main).ToContainTextAsync("out of reach");
        await tab.Page.Context.SetOfflineAsync(false);
        await tab.Button("Try again").ClickAsync();
        await Expect(tab.Main.Locator("h1")).ToHaveTextAsync("Fleet");
    }

    [Fact]
    public async Task Faults_PutIntoAPage_AreEachNoticed()
    {
        await using Tab tab = await stage.OpenAsync(Screen.Phone);
        await tab.GoAsync("/");
        await tab.Main.EvaluateAsync(
            """
            main => {
              const input = main.appendChild(document.createElement('input'));
              input.style.width = '900px';
              main.append(Object.assign(new Image(), { alt: '', src: location.origin.replace('http', 'https') }));
              setTimeout(() => { throw new Error('planted'); });
            }
            """);
        string faults = string.Join('\n', await tab.FaultsAsync());
        Assert.All(["axe label", "sideways", "planted", "https://127.0.0.1"], sign => Assert.Contains(sign, faults));
    }

    [GeneratedRegex(@"\d\s(m|km|m/s)\b")]
    private static partial Regex Metres();
}
