using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Dapper;
using PipeLeak.Pipes;
using PipeLeak.Service.Api;
using PipeLeak.Service.Messaging;
using PipeLeak.Service.Security;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Tests;

public sealed class SessionTests
{
    private const string Own = "/console/session", Findings = "/api/v1/findings", Codes = "/api/v1/sign-in-codes";

    [Fact]
    public async Task SignIn_WithAKey_GivesItsRoleUntilSignOut()
    {
        await using Site site = await Site.StartAsync();
        string token = (await SignInAsync(site, site.ReaderKey.Key))!;
        Assert.Equal(HttpStatusCode.OK, await AskAsync(site, token, HttpMethod.Get, Findings));
        Assert.Equal(HttpStatusCode.Forbidden, await AskAsync(site, token, HttpMethod.Post, Codes));
        Assert.Equal(HttpStatusCode.Forbidden, await AskAsync(site, token, HttpMethod.Get, "/api/v1/sessions"));
        Assert.Equal(HttpStatusCode.Unauthorized, await AskAsync(site, token + "0", HttpMethod.Get, Own));
        Assert.Null(await SignInAsync(site, token));
        Assert.Equal(HttpStatusCode.NoContent, await AskAsync(site, token, HttpMethod.Delete, Own));
        Assert.Equal(HttpStatusCode.Unauthorized, await AskAsync(site, token, HttpMethod.Get, Findings));
    }

    [Fact]
    public async Task SignIn_ManyWithOneCode_AdmitsOneAndStoresNoSecret()
    {
        await using Site site = await Site.StartAsync();
        string code = await CodeAsync(site);
        Assert.Equal(HttpStatusCode.Unauthorized, await AskAsync(site, code, HttpMethod.Get, Findings));
        Assert.Null(await SignInAsync(site, "pls" + code[3..]));

        string?[] tokens = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => SignInAsync(site, code)));
        string token = Assert.Single(tokens.OfType<string>());
        Assert.Equal(HttpStatusCode.OK, await AskAsync(site, token, HttpMethod.Get, "/api/v1/keys"));
        object row = await site.Get<Database>().ReadAsync(db => db.QuerySingleAsync<object>("SELECT * FROM sessions"));
        Assert.Contains("night crew", row.ToString());
        Assert.DoesNotContain(token[^32..], row.ToString());
    }

    [Fact]
    public async Task CodeAndSession_PastTheirTime_AreRefused()
    {
        await using Site site = await Site.StartAsync();
        (string prompt, string late) = (await CodeAsync(site), await CodeAsync(site));
        site.Time.Now += TimeSpan.FromMinutes(14);
        string token = (await SignInAsync(site, prompt))!;
        site.Time.Now += TimeSpan.FromMinutes(1);
        Assert.Null(await SignInAsync(site, late));
        site.Time.Now += TimeSpan.FromDays(7) - TimeSpan.FromMinutes(2);
        Assert.Equal(HttpStatusCode.OK, await AskAsync(site, token, HttpMethod.Get, Own));
        site.Time.Now += TimeSpan.FromMinutes(1);
        Assert.Equal(HttpStatusCode.Unauthorized, await AskAsync(site, token, HttpMethod.Get, Own));
    }

    [Fact]
    public async Task Revoke_AKey_EndsTheSessionsAndCodesThatCameOfIt()
    {
        await using Site site = await Site.StartAsync();
        string key = site.Operator.DefaultRequestHeaders.Authorization!.Parameter!;
        string own = (await SignInAsync(site, key))!, other = (await SignInAsync(site, site.ReaderKey.Key))!;
        site.Operator.DefaultRequestHeaders.Authorization = new("Bearer", own);
        string colleague = (await SignInAsync(site, await CodeAsync(site)))!, unused = await CodeAsync(site);

        await site.Get<ApiKeys>().RevokeAsync(key.Split('_')[1]);
        Assert.Equal(HttpStatusCode.Unauthorized, await AskAsync(site, own, HttpMethod.Get, Own));
        Assert.Equal(HttpStatusCode.Unauthorized, await AskAsync(site, colleague, HttpMethod.Get, Own));
        Assert.Null(await SignInAsync(site, unused));
        Assert.Equal(HttpStatusCode.OK, await AskAsync(site, other, HttpMethod.Get, Own));
    }

    [Fact]
    public async Task End_ByAnOperator_SignsTheHolderOut()
    {
        await using Site site = await Site.StartAsync();
        string token = (await SignInAsync(site, await CodeAsync(site)))!;
        (_, JsonNode page) = await site.SendAsync(HttpMethod.Get, "/api/v1/sessions");
        await site.SendAsync(HttpMethod.Delete, $"/api/v1/sessions/{Assert.Single(page["items"]!.AsArray())!["id"]}");
        Assert.Equal(HttpStatusCode.Unauthorized, await AskAsync(site, token, HttpMethod.Get, Own));
    }

    [Fact]
    public async Task Connect_ToTheBrokerWithAToken_IsRefused()
    {
        await using Site site = await Site.StartAsync();
        string token = (await SignInAsync(site, site.ReaderKey.Key))!;
        Assert.False(await ConnectsAsync(site.ReaderKey.Id, token));
        Assert.False(await ConnectsAsync(token.Split('_')[1], token));
        Assert.True(await ConnectsAsync(site.ReaderKey.Id, site.ReaderKey.Key));

        async Task<bool> ConnectsAsync(string id, string password)
        {
            using var peer = new MqttPeer(site.Patience);
            int port = site.Get<EmbeddedBroker>().EndPoint.Port;
            return await peer.ConnectAsync(MqttPeer.As($"key.{id}", password, port));
        }
    }

    [Fact]
    public async Task SignIn_TooOften_IsSlowedWhileTheApiAnswers()
    {
        await using Site site = await Site.StartAsync();
        HttpResponseMessage[] answers = await Task.WhenAll(Enumerable.Range(0, 4 * RateLimit.SignInsSaved)
            .Select(_ => site.Anonymous.PostAsJsonAsync(Own, new { secret = "wrong" }, site.Patience)));
        Assert.Equal([401, 429], answers.Select(answer => (int)answer.StatusCode).Distinct().Order());
        Assert.Empty((await site.GetAsync(Findings))["items"]!.AsArray());
    }

    [Fact]
    public async Task Describe_WithTiles_NamesThemAndThePolicyAdmitsTheirOrigin()
    {
        const string Template = "https://tiles.example/a/{z}/{x}/{y}.png?k=1; script-src *";
        await using Site site = await Site.StartAsync(
            usual => usual with { Simulated = true, Tiles = TileServer.Parse(Template, "Our survey") });
        JsonNode visit = await site.GetAsync(Own);
        Assert.Equal("ReadOnly read-only true", $"{visit["name"]} {visit["role"]} {visit["simulated"]}");
        Assert.Equal($"{Template} Our survey", $"{visit["tiles"]!["url"]} {visit["tiles"]!["attribution"]}");
        using HttpResponseMessage page = await site.Anonymous.GetAsync("/", site.Patience);
        Assert.Contains(
            "img-src 'self' data: https://tiles.example:443; media-src",
            page.Headers.GetValues("Content-Security-Policy").Single());
    }

    [Theory]
    [InlineData("https://tiles.example/{z}/{x}.png")]
    [InlineData("https://{s}.tiles.example/{z}/{x}/{y}.png")]
    [InlineData("https://me:secret@tiles.example/{z}/{x}/{y}.png")]
    [InlineData("https://a;b/{z}/{x}/{y}.png")]
    [InlineData("/tiles/{z}/{x}/{y}.png")]
    public void Parse_BadTemplate_IsRefused(string template) =>
        Assert.Throws<InputException>(() => TileServer.Parse(template, attribution: null));

    private static async Task<string> CodeAsync(Site site) => (string)(await site.SendAsync(
        HttpMethod.Post, Codes, """{"name": "night crew", "role": "operator"}""")).Body["code"]!;

    /// <summary>The session's token, or null if the secret is refused.</summary>
    private static async Task<string?> SignInAsync(Site site, string secret)
    {
        using HttpResponseMessage answer = await site.Anonymous.PostAsJsonAsync(Own, new { secret }, site.Patience);
        string? token = (string?)(await answer.Content.ReadFromJsonAsync<JsonNode>(site.Patience))!["token"];
        Assert.Equal(token is null ? HttpStatusCode.Unauthorized : HttpStatusCode.OK, answer.StatusCode);
        return token;
    }

    private static async Task<HttpStatusCode> AskAsync(Site site, string token, HttpMethod method, string path)
    {
        using var request = new HttpRequestMessage(method, path);
        request.Headers.Authorization = new("Bearer", token);
        using HttpResponseMessage response = await site.Anonymous.SendAsync(request, site.Patience);
        return response.StatusCode;
    }
}
