using System.Text.Json.Nodes;
using PipeLeak.Acoustics;
using PipeLeak.Files.Wav;
using PipeLeak.Protocol;
using PipeLeak.Service.Surveys;
using PipeLeak.Service.Tests.Servers;

namespace PipeLeak.Service.Tests.Fleet;

public sealed class SurveyLabTests
{
    private const string TooFast = """{"sections":[{"length":100,"speed":1400,"speedTolerance":0.15}]}""";

    /// <summary>The leak's distance from mid-span grows with the speed that is assumed.</summary>
    private const double LeakIfTooFast = 50 - ((50 - Recorded.LeakAt) * 1400 / 1250);

    [Fact]
    public async Task EvidenceAndTrials_ShowTheLeakAndStoreNothing()
    {
        await using District district = await District.StartAsync();
        JsonNode stored = await district.SurveyAsync();

        JsonNode evidence = (await district.GetAsync($"{District.Survey}/evidence"))["evidence"]!;
        JsonNode faster = await district.SendAsync($"POST {District.Survey}/trial", TooFast);
        JsonNode quiet = await district.SendAsync($"POST {District.Survey}/trial", """{"band":{"low":20,"high":90}}""");

        var curve = evidence["distances"]!.AsArray().Zip(evidence["correlation"]!.AsArray());
        Assert.Equal(Recorded.LeakAt, (double)curve.MaxBy(point => (double)point.Second!).First!, 0.5);
        Assert.Equal(LeakIfTooFast, Position(faster["result"]!), 0.1);
        Assert.Empty(quiet["result"]!["leaks"]!.AsArray());
        Assert.Equal($"{stored}", $"{await district.ResultAsync()}");
    }

    [Theory]
    [InlineData(Engine.Sqlite)]
    [InlineData(Engine.Postgres)]
    public async Task WaveSpeed_FromAKnownSource_CorrectsTheSpanAndItsSurveys(Engine engine)
    {
        string measure = $"POST {District.Survey}/wave-speed";
        await using District district = await District.StartAsync(engine);
        await district.SurveyAsync();
        await district.SendAsync("PATCH spans/a-b", TooFast);
        Assert.Equal(LeakIfTooFast, Position(await district.ResultAsync()), 0.1);

        JsonNode measured = await district.SendAsync(measure, """{"distanceFromA":31.7}""");
        Assert.Equal(1250, (double)measured["waveSpeed"]!["value"]!, 5.0);
        Assert.Null((await district.GetAsync("spans/a-b"))["correction"]);

        await district.SendAsync(measure, """{"distanceFromA":31.7,"apply":true}""");
        Assert.Equal(Recorded.LeakAt, Position(await district.ResultAsync()), 0.1);
        Assert.Equal("hydrant", (string?)(await district.GetAsync("spans/a-b"))["correction"]!["source"]);
    }

    [Fact]
    public async Task Export_IsAFileThatLocatesTheLeak()
    {
        await using District district = await District.StartAsync();
        await district.SurveyAsync();

        byte[] bytes = await district.Site.Reader.GetByteArrayAsync(
            $"/api/v1/{District.Survey}/records.wav", district.Site.Patience);

        using var file = WavFile.Open(new MemoryStream(bytes), "export");
        SurveyResult result = Correlator.Locate(file.Channels[0], file.Channels[1], Recorded.Span.Pipe);
        Assert.Equal(Recorded.LeakAt, Assert.Single(result.Leaks).DistanceFromA, 0.1);
    }

    [Theory]
    [InlineData(Engine.Sqlite)]
    [InlineData(Engine.Postgres)]
    public async Task Records_PastTheirTime_GoWithTheirSpectraAndLeaveTheResult(Engine engine)
    {
        await using District district = await District.StartAsync(engine);
        await district.DeliverAsync(
            Topics.Spectra("a"), new SurveySpectra(Recorded.Start, [80, 100], []).Encode(new byte[Envelope.MaxSize]));
        await district.SurveyAsync();
        async Task<JsonNode?> SpectraAfterAsync(int days)
        {
            district.Wait(days * 86_400);
            await district.Site.Get<Retention>().DeleteSomeAsync();
            return (await district.GetAsync($"{District.Survey}/spectra"))["a"];
        }

        Assert.Equal("[-100,-90]", (await SpectraAfterAsync(days: 29))!["power"]!["values"]!.ToJsonString());
        Assert.NotEqual(0, (int)(await district.GetAsync(District.Survey))["a"]!["blocks"]!);
        Assert.Null(await SpectraAfterAsync(days: 2));

        await district.RefusedAsync($"GET {District.Survey}/records.wav", null, 410, "no longer kept");
        await district.SendAsync("PATCH spans/a-b", TooFast);
        Assert.Equal(Recorded.LeakAt, Position((await district.GetAsync(District.Survey))["result"]!), 0.1);
    }

    [Fact]
    public async Task OpenApi_SummarisesEveryFleetRoute()
    {
        await using District district = await District.StartAsync();

        JsonNode[] operations =
        [
            .. (await district.Site.GetAsync("/openapi/v1.json"))["paths"]!.AsObject()
                .SelectMany(path => path.Value!.AsObject().Select(method => method.Value!))
                .Where(operation => (string?)operation["tags"]?[0] is "Nodes" or "Spans" or "Surveys"),
        ];

        Assert.Equal(28, operations.Length);
        Assert.All(operations, operation => Assert.NotNull(operation["summary"]));
    }

    private static double Position(JsonNode result) =>
        (double)Assert.Single(result["leaks"]!.AsArray())!["distanceFromA"]!;
}
