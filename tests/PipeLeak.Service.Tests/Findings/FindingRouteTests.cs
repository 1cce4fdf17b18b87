using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using PipeLeak.Service.Fleet;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Tests.Findings;

public sealed class FindingRouteTests : IAsyncLifetime
{
    private const string Findings = "/api/v1/findings";
    private Site _site = null!;
    private string _first = null!;

    public async ValueTask InitializeAsync()
    {
        _site = await Site.StartAsync();
        Street street = await new Street(_site.Get<Database>())
            .LayAsync(new SpanRoute([new GeoPoint(51, -1), new GeoPoint(51.0009, -1)]));
        await street.HearAsync(0, 20);
        await street.HearAsync(1, 20, 60);
        await street.HearAsync(2, 20, 90);
        _first = $"{Findings}/{(await street.ListAsync())[0].Id}";
    }

    public ValueTask DisposeAsync() => _site.DisposeAsync();

    [Fact]
    public async Task List_PagedOrFiltered_GoesByUrgency()
    {
        JsonNode page = await _site.GetAsync($"{Findings}?limit=2");
        JsonNode rest = await _site.GetAsync($"{Findings}?limit=2&after={page["next"]}");

        Assert.Equal([20, 90, 60], Distances(page).Concat(Distances(rest)));
        Assert.Null(rest["next"]);
        Assert.Equal([20], Distances(await _site.GetAsync($"{Findings}?status=confirmed,repaired&spanId=high-street")));
        Assert.Empty(Distances(await _site.GetAsync($"{Findings}?spanId=other")));

        static List<int> Distances(JsonNode list) =>
            [.. list["items"]!.AsArray().Select(item => (int)Math.Round((double)item!["distanceFromA"]!))];
    }

    [Fact]
    public async Task GeoJson_OnARoute_PutsLongitudeFirst()
    {
        JsonNode feature = (await _site.GetAsync($"{Findings}.geojson"))["features"]![0]!;

        Assert.Equal(-1, (double)feature["geometry"]!["coordinates"]![0]!, 1e-9);
        Assert.Equal(51.00018, (double)feature["geometry"]!["coordinates"]![1]!, 1e-9);
        Assert.True(JsonNode.DeepEquals(await _site.GetAsync(_first), feature["properties"]));
    }

    [Fact]
    public async Task Csv_WithAFormulaForANote_KeepsItTextAndHasEveryField()
    {
        (_, JsonNode finding) =
            await _site.SendAsync(HttpMethod.Put, $"{_first}/status", """{"status":"dismissed","note":"=1+1"}""");

        string[] lines = (await _site.Reader.GetStringAsync($"{Findings}.csv?status=dismissed", _site.Patience))
            .Split("\r\n", StringSplitOptions.RemoveEmptyEntries);

        Assert.Equal(finding.AsObject().Select(field => $"\"{field.Key}\""), lines[0].Split(','));
        Assert.Contains(
            ",-1,2026-01-01T02:00:00Z,2026-01-03T02:00:00Z,3,0,,\"'=1+1\",\"shot: not-testable. No conclusive",
            lines[1],
            StringComparison.Ordinal);
    }

    [Fact]
    public async Task Dig_AwayFromMidSpan_AnswersWithTheSpeed()
    {
        (_, JsonNode outcome) = await _site.SendAsync(HttpMethod.Put, $"{_first}/dig", """{"distanceFromA":23}""");

        Assert.Contains("1080 m/s", (string)outcome["reason"]!, StringComparison.Ordinal);
        Assert.Equal(23, (double)(await _site.GetAsync($"{_first}/history"))["surveys"]![0]!["distanceFromA"]!, 1e-4);
    }

    [Fact]
    public async Task Finding_WhenItsSpanChanges_MovesWithoutItsRecords()
    {
        await _site.SendAsync(
            HttpMethod.Patch, "/api/v1/spans/high-street", """{"sections":[{"length":110,"speed":1200}],"route":[]}""");

        JsonNode finding = await _site.GetAsync(_first);
        Assert.Equal(25, (double)finding["distanceFromA"]!, 1e-9);
        Assert.Null(finding["latitude"]);
    }

    [Fact]
    public async Task Requests_ThatAreWrong_NameTheCauseAndChangeNothing()
    {
        JsonNode before = await _site.GetAsync(_first);
        (HttpMethod Method, string Path, string? Body, int Status, string Cause)[] cases =
        [
            (HttpMethod.Get, $"{Findings}?status=open", null, 400, "not 'open'"),
            (HttpMethod.Get, $"{Findings}/none", null, 404, "no finding 'none'"),
            (HttpMethod.Put, $"{_first}/status", """{"status":"withdrawn"}""", 400, "Dismiss it"),
            (HttpMethod.Put, $"{_first}/status", "{}", 400, "status"),
            (HttpMethod.Put, $"{_first}/dig", """{"distanceFromA":101}""", 400, "0 to 100 m"),
            (HttpMethod.Put, $"{_first}/dig", """{"distanceFromA":20,"tolerance":0}""", 400, "'tolerance'"),
        ];
        foreach ((HttpMethod method, string path, string? body, int status, string cause) in cases)
        {
            (HttpStatusCode answer, JsonNode problem) = await _site.SendAsync(method, path, body);
            Assert.Equal(status, (int)answer);
            Assert.Contains(cause, (string)problem["detail"]!, StringComparison.Ordinal);
        }

        using HttpResponseMessage readOnly =
            await _site.Reader.PutAsJsonAsync($"{_first}/status", new { status = "repaired" }, _site.Patience);
        Assert.Equal(HttpStatusCode.Forbidden, readOnly.StatusCode);
        Assert.True(JsonNode.DeepEquals(before, await _site.GetAsync(_first)));
    }
}
