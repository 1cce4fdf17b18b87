using System.Text.Json.Nodes;
using Microsoft.Playwright;
using PipeLeak.Service.Security;
using static Microsoft.Playwright.Assertions;

namespace PipeLeak.Web.Tests;

public sealed class AccountTests(Stage stage)
{
    [Fact]
    public async Task Link_ForAColleague_SignsInOnceUntilTheyLeave()
    {
        await using Tab office = await stage.SignInAsync(Screen.Desktop, Role.Operator);
        await office.GoAsync("/account");
        await office.Page.GetByLabel("Who it is for").FillAsync("van 2");
        await office.Button("Make a link").ClickAsync();
        string link = await office.Page.GetByLabel("Sign-in link for van 2").InputValueAsync();
        await office.AssertSoundAsync();

        await using Tab van = await stage.OpenAsync(Screen.Phone);
        await van.Page.GotoAsync(link);
        await van.ArriveAsync("/");
        await van.Page.ReloadAsync();
        await van.Link("Read-only").ClickAsync();
        await Expect(van.Main).ToContainTextAsync("Signed in as van 2");
        await van.Button("Sign out").ClickAsync();
        await Expect(van.Button("Sign in")).ToBeVisibleAsync();
        await van.AssertSoundAsync();

        await van.Page.GotoAsync(link);
        await Expect(van.Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("works once");
        Assert.DoesNotContain("code=", van.Page.Url);
    }

    [Fact]
    public async Task SignIn_WithAPastedLinkOnAHotspotThatDrops_EndsInTheRightRole()
    {
        JsonNode made =
            (await stage.AskAsync(HttpMethod.Post, "sign-in-codes", new { name = "van 3", role = "operator" }))!;
        await using Tab tab = await stage.OpenAsync(Screen.Phone);
        await tab.GoAsync("/account");
        await tab.Main.Locator("input").FillAsync($"{stage.District.Address}/#/sign-in?code={made["code"]}");
        await DropOnceAsync();
        await tab.Button("Sign in").ClickAsync();
        Assert.Contains("out of reach", await tab.Main.GetByRole(AriaRole.Alert).InnerTextAsync());
        await tab.Button("Sign in").ClickAsync();
        await Expect(tab.Main).ToContainTextAsync("Signed in as van 3 · Operator");

        await DropOnceAsync();
        await tab.Page.ReloadAsync();
        Assert.Equal("This page could not load", await tab.Main.Locator("h1").InnerTextAsync());
        await tab.Button("Try again").ClickAsync();
        await Expect(tab.Main).ToContainTextAsync("Signed in as van 3 · Operator");
        await Expect(tab.Link("Operator")).ToBeVisibleAsync();

        Task DropOnceAsync() =>
            tab.Page.RouteAsync("**/console/session", request => request.AbortAsync(), new() { Times = 1 });
    }

    [Fact]
    public async Task Key_TypedInAndThenRevoked_IsNotKeptAndSignsOut()
    {
        JsonNode made = (await stage.AskAsync(HttpMethod.Post, "keys", new { name = "desk", role = "operator" }))!;
        await using Tab tab = await stage.OpenAsync(Screen.Desktop);
        await tab.GoAsync("/fleet");
        await tab.Page.Keyboard.PressAsync("Tab");
        await tab.Page.Keyboard.InsertTextAsync($"{made["key"]}");
        await tab.Page.Keyboard.PressAsync("Enter");
        await Expect(tab.Main).ToContainTextAsync("Orchard Way south");
        Assert.DoesNotContain($"{made["key"]}", await tab.Page.Context.StorageStateAsync());

        await stage.AskAsync(HttpMethod.Delete, $"keys/{made["id"]}");
        await tab.GoAsync("/findings");
        await Expect(tab.Button("Sign in")).ToBeVisibleAsync();
    }
}
