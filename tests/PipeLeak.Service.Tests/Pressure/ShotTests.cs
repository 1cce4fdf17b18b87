using System.Text.Json.Nodes;
using PipeLeak.Files.Models;
using PipeLeak.Hydraulics;
using PipeLeak.Service.Tests.Fleet;
using PipeLeak.Service.Tests.Servers;
using PipeLeak.Simulation;

namespace PipeLeak.Service.Tests.Pressure;

public class ShotTests
{
    private const string Rig = """
        {"pipe":{"length":100,"diameter":0.0272,"friction":0.0244},"reservoir":{"head":23.5},
         "generator":{"head":29.97,"distanceFromValve":0.3,"branchLength":2.1,"branchDiameter":0.0217}}
        """;

    [Theory]
    [InlineData(Engine.Sqlite, "a", 3e-5, "agrees")]
    [InlineData(Engine.Postgres, "b", 3e-5, "agrees")]
    [InlineData(Engine.Sqlite, "a", 0, "disagrees")]
    public async Task Shot_OnASpanWithAWrongSpeed_CorrectsItAndChecksTheFinding(
        Engine engine, string node, double flow, string outcome)
    {
        await using District district = await District.StartAsync(engine);
        double at = (double)(await district.SurveyAsync())["leaks"]![0]!["distanceFromA"]!;
        await district.SendAsync(
            "PATCH spans/a-b", """{"sections":[{"length":100,"speed":1100,"speedTolerance":0.2}]}""");
        await district.ResultAsync();
        await district.SendAsync($"PUT nodes/{node}/bench", $$"""{"rig":{{Rig}},"spanId":"a-b"}""");

        await using var gauge = await district.NodeAsync(node, Shot(node == "a" ? at : 100 - at, flow));
        JsonNode result = await district.WatchAsync($"nodes/{node}/shots");

        Assert.True((string?)result["verdict"] == (flow > 0 ? "leak" : "no-leak"), result.ToString());
        Assert.Equal(1250, (double)(await district.GetAsync("spans/a-b"))["sections"]![0]!["speed"]!, 6.0);
        JsonNode finding = Assert.Single((await district.GetAsync("findings"))["items"]!.AsArray())!;
        Assert.Equal(at, (double)finding["distanceFromA"]!, 0.2);
        Assert.Equal(outcome, (string?)finding.Check("shot")["outcome"]);

        JsonNode shot = Assert.Single((await district.GetAsync($"nodes/{node}/shots"))["items"]!.AsArray())!;
        JsonNode curves = await district.GetAsync($"nodes/{node}/shots/{shot["startSecond"]}/curves");
        Assert.Equal(23.5, (double)curves["measured"]![0]!, 0.2);
        Assert.Equal(curves["measured"]!.AsArray().Count, curves["fitted"]!.AsArray().Count);
    }

    [Fact]
    public async Task Shot_ThatIsNeverFired_IsInconclusive()
    {
        await using District district = await District.StartAsync();
        await district.SendAsync("PUT nodes/c/bench", $$"""{"rig":{{Rig}}}""");
        await using var gauge = await district.NodeAsync("c", _ => 230e3);

        string? reason = (string?)(await district.WatchAsync("nodes/c/shots"))["reason"];
        Assert.Contains("did not jump", reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Engine.Sqlite)]
    [InlineData(Engine.Postgres)]
    public async Task Bench_ThatCannotWork_IsRefusedWithTheCauseAndLeavesTheOldOne(Engine engine)
    {
        await using District district = await District.StartAsync(engine);
        await district.SendAsync("PUT nodes/a/bench", Changed("100", "101"));

        await district.RefusedAsync("PUT nodes/a/bench", Changed("100", "120"), 400, "120.0 m long");
        await district.RefusedAsync("PUT nodes/a/bench", Changed("0.0272", "-1"), 400, "pipe.diameter");
        await district.RefusedAsync("PUT nodes/a/bench", Changed("29.97", "20"), 400, "generator.head");
        await district.RefusedAsync("PUT nodes/a/bench", """{"rig":null}""", 400, "");
        await district.RefusedAsync("PUT nodes/a/bench", "{}", 400, "rig");
        await district.RefusedAsync("PUT nodes/c/bench", Changed("100", "100"), 400, "not an end");
        Assert.Equal(101, (int)(await district.GetAsync("nodes/a/bench"))["rig"]!["pipe"]!["length"]!);

        Assert.Equal(
            """[{"nodeId":"a","spanId":"a-b"}]""", (await district.GetAsync("benches"))["items"]!.ToJsonString());

        await district.SendAsync("DELETE nodes/a/bench");
        await district.RefusedAsync("POST nodes/a/shots", "{}", 404, "no bench");

        static string Changed(string from, string to) =>
            $$"""{"rig":{{Rig.Replace(from, to, StringComparison.Ordinal)}},"spanId":"a-b"}""";
    }

    [Fact]
    public async Task Bench_OfARemovedNode_GoesWithIt()
    {
        await using District district = await District.StartAsync();
        await district.SendAsync("PUT nodes/c/bench", $$"""{"rig":{{Rig}}}""");
        await district.SendAsync("DELETE nodes/c");

        Assert.Empty((await district.GetAsync("benches"))["items"]!.AsArray());
    }

    private static Func<double, double> Shot(double fromValve, double flow)
    {
        Rig rig = RigFile.Parse(Rig);
        rig = rig with
        {
            Pipe = rig.Pipe with { WaveSpeed = 1250 },
            Leaks = [new() { DistanceFromValve = fromValve, Flow = flow }],
        };
        return VirtualShot.Fire(rig, firedAt: 3.6);
    }
}
