using System.Text.Json.Nodes;
using Dapper;
using PipeLeak.Service.Pressure;
using PipeLeak.Service.Storage;
using PipeLeak.Service.Tests.Fleet;
using PipeLeak.Service.Tests.Servers;

namespace PipeLeak.Service.Tests.Pressure;

public class BurstTests
{
    private const string Route = "spans/a-b/watches";

    [Theory]
    [InlineData(Engine.Sqlite)]
    [InlineData(Engine.Postgres)]
    public async Task Watch_OfABurstWhereALeakWasHeard_RaisesAFindingAndRechecksTheOther(Engine engine)
    {
        await using District district = await District.StartAsync(engine);
        await district.SurveyAsync();
        JsonNode heard = (await district.GetAsync("findings"))["items"]![0]!;
        double at = (double)heard["distanceFromA"]!;
        Assert.Equal("not-testable", (string?)heard.Check("burst")["outcome"]);
        Assert.Equal(400e3, (double)heard.Check("static-pressure")["figures"]!["pressureB"]!, 2e3);

        await using var a = await district.NodeAsync("a", Drop(at / 1250));
        await using var b = await district.NodeAsync("b", Drop((100 - at) / 1250));
        string path = $"findings/{(await district.WatchAsync(Route))["findingId"]}";

        JsonNode burst = await district.GetAsync(path);
        Assert.Equal(("burst", "suspected"), ((string?)burst["method"], (string?)burst["status"]));
        Assert.InRange(at, (double)burst["low"]!, (double)burst["high"]!);
        Assert.Equal(at, (double)burst["distanceFromA"]!, 0.2);
        Assert.Equal("agrees", await OutcomeAsync());
        Assert.Single((await district.GetAsync($"{path}/history"))["surveys"]!.AsArray());
        Assert.Single((await district.GetAsync(Route))["items"]!.AsArray());

        double dug = 50 + (1.1 * (at - 50));
        JsonNode dig = await district.SendAsync($"PUT {path}/dig", $$"""{"distanceFromA":{{dug}},"tolerance":0.1}""");
        Assert.True((bool)dig["corrected"]!, dig.ToString());
        Assert.Equal(dug, (double)(await district.GetAsync(path))["distanceFromA"]!, 0.01);

        await district.SendAsync($"PUT {path}/status", """{"status":"dismissed"}""");
        Assert.Equal("not-testable", await OutcomeAsync());

        async Task<string?> OutcomeAsync() =>
            (string?)(await district.GetAsync($"findings/{heard["id"]}")).Check("burst")["outcome"];
    }

    [Theory]
    [InlineData(0.08, 0, "beyond-b")]
    [InlineData(0, 99, "inconclusive")]
    [InlineData(99, 99, "quiet")]
    public async Task Watch_WithoutABurstOnTheSpan_SaysWhyAndRaisesNothing(double toA, double toB, string verdict)
    {
        await using District district = await District.StartAsync();
        await using var a = await district.NodeAsync("a", Drop(toA));
        await using var b = await district.NodeAsync("b", Drop(toB));

        Assert.Equal(verdict, (string?)(await district.WatchAsync(Route))["verdict"]);
        Assert.Empty((await district.GetAsync("findings"))["items"]!.AsArray());
    }

    [Theory]
    [InlineData(Engine.Sqlite)]
    [InlineData(Engine.Postgres)]
    public async Task Order_ThatCannotBeServed_IsRefusedOrMissedWithTheCause(Engine engine)
    {
        await using District district = await District.StartAsync(engine);
        await district.RefusedAsync($"POST {Route}", """{"wait":301}""", 400, "'wait'");
        await district.RefusedAsync($"POST {Route}", "{}", 409, "'a' is not awake");
        await district.ReportAsync("a", health => health.StaticPressure = 4e5f);
        await district.ReportAsync("b");
        await district.RefusedAsync($"POST {Route}", "{}", 409, "'b' reads no pressure");

        string watch = $"{Route}/{await ArmAsync(district)}";
        district.Wait(1);
        await district.RefusedAsync($"POST {Route}", "{}", 409, "is watching");
        Assert.Equal("armed", (string?)(await district.GetAsync(watch))["state"]);

        district.Wait(1000);
        Assert.Equal("No capture came from a or b.", (string?)(await district.GetAsync(watch))["problem"]);
        await district.RefusedAsync($"GET {Route}/1", null, 404, "no watch");

        await district.SendAsync("DELETE spans/a-b");
        await district.SendAsync("DELETE nodes/a");
        Assert.Equal("No capture came from a or b.", (string?)(await district.GetAsync(watch))["problem"]);
    }

    [Theory]
    [InlineData(Engine.Sqlite)]
    [InlineData(Engine.Postgres)]
    public async Task Claim_ThatLapsed_PassesToAnotherAndCannotStoreAResult(Engine engine)
    {
        await using District district = await District.StartAsync(engine);
        WatchWorker worker = district.Site.Get<WatchWorker>();
        await worker.StopAsync(district.Site.Patience);
        long start = await ArmAsync(district);
        await CaptureAsync("a");
        Assert.Null(await worker.Queue.ClaimAsync());
        await CaptureAsync("b");

        WatchRow?[] rivals = await Task.WhenAll(
            Enumerable.Range(0, 4).Select(_ => Task.Run(() => worker.Queue.ClaimAsync())));
        WatchRow first = Assert.Single(rivals.OfType<WatchRow>());
        district.Wait(worker.Queue.Lease.TotalSeconds);
        WatchRow second = (await worker.Queue.ClaimAsync())!;

        Assert.False(await worker.CompleteAsync(first, district.Site.Patience));
        Assert.True(await worker.CompleteAsync(second, district.Site.Patience));
        string? reason = (string?)(await district.GetAsync($"{Route}/{start}"))["result"]!["reason"];
        Assert.StartsWith("Node a: The pressure capture cannot be unpacked", reason, StringComparison.Ordinal);

        Task<int> CaptureAsync(string node) => district.Site.Get<Database>().WriteAsync(connection =>
            connection.ExecuteAsync("INSERT INTO captures VALUES (@node, @start, 1, 9e15, 1)", new { node, start }));
    }

    private static async Task<long> ArmAsync(District district)
    {
        await district.ReportAsync("a", health => health.StaticPressure = 4e5f);
        await district.ReportAsync("b", health => health.StaticPressure = 4e5f);
        return (long)(await district.SendAsync($"POST {Route}"))["startSecond"]!;
    }

    /// <summary>60 kPa are lost in 10 ms, and the wave takes so long to come.</summary>
    private static Func<double, double> Drop(double travel) =>
        time => 400e3 - (60e3 * Math.Clamp((time - 3.95 - travel) / 0.01, 0, 1));
}
