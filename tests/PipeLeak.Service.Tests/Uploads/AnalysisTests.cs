using System.IO.Pipelines;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using PipeLeak.Files.Models;
using PipeLeak.Files.Wav;
using PipeLeak.Hydraulics;
using PipeLeak.Pipes;
using PipeLeak.Service.Tests.GasLines;
using PipeLeak.Service.Uploads;
using PipeLeak.Simulation;

namespace PipeLeak.Service.Tests.Uploads;

public sealed class AnalysisTests
{
    private const string Span = """span={"sections":[{"length":100,"speed":1000}]}""";
    private const string Line = """line={"length":40000,"diameter":0.5,"soundSpeed":350,"calibrate":28800}""";
    private const string Pick = """pick={"from":"A","to":"C"}""";

    private const string Network =
        "network@town.inp=[JUNCTIONS]\nA\nB\nC\n[PIPES]\n1 A B 100 6 120 ;CI\n2 B C 50 4 120\n";

    private const string Rig = """
        {"pipe":{"length":100,"diameter":0.0272,"friction":0.0244,"waveSpeed":1250},"reservoir":{"head":23.5},
         "generator":{"head":29.97,"distanceFromValve":0.3,"branchLength":2.1,"branchDiameter":0.0217}}
        """;

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Recording_LargerThanOtherBodies_GivesThePlaceOfItsDelay(bool stereo)
    {
        // At 1,000 m/s, B hears a source 30 m from A later by 40 ms: 320 samples.
        const int Rate = 8000, Length = 40 * Rate, Lag = 320;
        var random = new Random(1);
        float[] leak = [.. Enumerable.Range(0, Length + Lag).Select(_ => Hiss())];
        Signal a = Heard(Lag), b = Heard(0);
        await using Site site = await Site.StartAsync();
        using MultipartFormDataContent form = Form(Span);
        foreach (Signal[] channels in stereo ? [[a, b]] : new Signal[][] { [a], [b] })
        {
            using var file = new MemoryStream();
            WavWriter.Write(file, channels);
            form.Add(new ByteArrayContent(file.ToArray()), "recording", "REC001.wav");
        }

        JsonNode answer = await PostAsync(site, "recording", form, 200);

        Assert.True(form.Headers.ContentLength > Api.WebService.LargestBody);
        Assert.Equal(30, (double)Assert.Single(answer["result"]!["leaks"]!.AsArray())!["distanceFromA"]!, 0.1);
        Assert.NotEmpty(answer["evidence"]!["correlation"]!.AsArray());
        Assert.Empty((await site.GetAsync("/api/v1/findings"))["items"]!.AsArray());

        float Hiss() => 0.2f * (random.NextSingle() - 0.5f);
        Signal Heard(int from) =>
            Signal.FromSamples(leak[from..(from + Length)].Select(sample => sample + Hiss()).ToArray(), Rate);
    }

    [Fact]
    public async Task Trace_OfALeakyRig_GivesTheLeakAndTheCurves()
    {
        Rig rig = RigFile.Parse(Rig) with { Leaks = [new() { DistanceFromValve = 60, Flow = 3e-5 }] };
        Func<double, double> pascals = VirtualShot.Fire(rig, firedAt: 0.2);
        var random = new Random(1);
        IEnumerable<string> rows = Enumerable.Range(0, 1000).Select(ms =>
            FormattableString.Invariant($"{ms},{pascals(ms / 1000.0) + (200 * random.NextDouble())}"));
        await using Site site = await Site.StartAsync();
        using var form = Form($"rig@rig.json={Rig}", $"trace@shot.csv=time_ms,pressure_Pa\n{string.Join('\n', rows)}");

        JsonNode answer = await PostAsync(site, "trace", form, 200);

        Assert.Equal(60, (double)Assert.Single(answer["result"]!["leaks"]!.AsArray())!["distanceFromValve"]!, 1.0);
        Assert.Equal(23.5, (double)answer["curves"]!["fitted"]![0]!, 0.3);
    }

    [Fact]
    public async Task Readings_OfALeakyLine_GiveTheLeakOnTheFilesClock()
    {
        IEnumerable<string> rows = GasDistrict.Leaky.Read(14 * 3600, new Random(1)).Select(at =>
            FormattableString.Invariant(
                $"{at.Time},{at.InletPressure},{at.OutletPressure},{at.InletFlow},{at.OutletFlow}\n"));
        const string Headings = "time,inlet_pressure_Pa,outlet_pressure_Pa,inlet_flow_kg/s,outlet_flow_kg/s";
        await using Site site = await Site.StartAsync();
        using var form = Form(Line, $"readings@scada.csv={Headings}\n{string.Concat(rows)}");

        JsonNode answer = await PostAsync(site, "readings", form, 200);

        JsonNode leak = Assert.Single(answer["leaks"]!.AsArray())!;
        Assert.Equal("leak", (string?)answer["watch"]!["state"]);
        Assert.Equal(12_000, (double)leak["distance"]!, 2000.0);
        Assert.InRange(((DateTimeOffset)leak["detectedAt"]!).ToUnixTimeSeconds(), 10 * 3600, 11 * 3600);
        Assert.Equal(1.5, (double)answer["curves"]!["balance"]!.AsArray()[^1]!["imbalance"]!, 0.5);
    }

    [Fact]
    public async Task Trace_ThatIsAmbiguous_IsSettledByTheTablePart()
    {
        string rows = string.Concat(Enumerable.Range(0, 500).Select(_ => "1.250\n"));
        string[] parts = [$"rig={Rig}", $"trace@shot.csv=sep=;\nhead\n{rows}"];
        await using Site site = await Site.StartAsync();
        async Task<JsonNode> PostWithAsync(string table, int status)
        {
            using MultipartFormDataContent form = Form([.. parts, $"table={table}"]);
            return await PostAsync(site, "trace", form, status);
        }

        Assert.EndsWith("give 'rate'.", (string?)(await PostWithAsync("{}", 400))["detail"]);
        Assert.Contains("Give 'decimal'", (string?)(await PostWithAsync("""{"rate":1000}""", 400))["detail"]);
        JsonNode answer = await PostWithAsync("""{"rate":1000,"decimal":"point"}""", 200);
        Assert.Equal(1.25, (double)answer["curves"]!["measured"]![0]!);
    }

    [Fact]
    public async Task Network_GivesItsValvesAndThenSectionsThatASpanTakes()
    {
        await using Site site = await Site.StartAsync();
        using MultipartFormDataContent list = Form(Network, "pick={}");
        using MultipartFormDataContent pick = Form(Network, """pick={"from":"C","to":"A","material":"pvc"}""");

        JsonNode valves = (await PostAsync(site, "network", list, 200))["valves"]!;
        JsonArray sections = (await PostAsync(site, "network", pick, 200))["sections"]!.AsArray();

        Assert.Equal("""["A","B","C"]""", valves.ToJsonString());
        Assert.Equal(
            ["15.24 pvc 110", "30.48 cast-iron 150"],
            sections.Select(section => $"{section!["length"]} {section["material"]} {section["size"]}"));
        using MultipartFormDataContent survey = Form($$"""span={"sections":{{sections.ToJsonString()}}}""");
        Assert.StartsWith("Give one stereo", (string?)(await PostAsync(site, "recording", survey, 400))["detail"]);
    }

    [Theory]
    [InlineData("network", "The file gives no material for pipe 2. Give 'material'", Network, Pick)]
    [InlineData("network", "Give both 'from' and 'to'", Network, """pick={"from":"A"}""")]
    [InlineData("trace", "'dates' must be", "rig=" + Rig, "trace@shot.csv=", """table={"dates":"iso"}""")]
    [InlineData("recording", "my street.wav ", Span, "recording@my street.wav=no sound at all")]
    [InlineData("recording", "Give one stereo WAV file or two mono ones, not 0", Span)]
    [InlineData("recording", "'recording' must be sent as a file", Span, "recording=pair.wav")]
    [InlineData("recording", "The part 'span' is missing", "recording@a.wav=")]
    [InlineData("recording", "span: The JSON is wrong at $.colour", """span={"colour":1}""")]
    [InlineData("trace", "There is no part 'basline'", "basline@tight.csv=")]
    [InlineData("trace", "bench.json: line 1", "rig@bench.json={")]
    [InlineData("trace", "shot.csv: line 3", "rig=" + Rig, "trace@shot.csv=time,head\n0,1\n1,high")]
    [InlineData("readings", "'readings' takes one file", Line, "readings@a.csv=", "readings@b.csv=")]
    [InlineData("readings", "scada.csv must hold a line of headings", Line, "readings@scada.csv=")]
    public async Task Upload_ThatIsWrong_NamesTheUsersFileOrPart(string route, string start, params string[] parts)
    {
        await using Site site = await Site.StartAsync();
        using MultipartFormDataContent form = Form(parts);
        string? detail = (string?)(await PostAsync(site, route, form, 400))["detail"];
        Assert.StartsWith(start, detail, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Upload_OverTheLimit_IsToldTheLimit()
    {
        await using Site site = await Site.StartAsync();
        site.Operator.DefaultRequestHeaders.ExpectContinue = true;
        using MultipartFormDataContent form = Form(Line);
        form.Add(new ByteArrayContent(new byte[AnalysisRoutes.LargestTable * 1_000_000]), "readings", "year.csv");
        string? detail = (string?)(await PostAsync(site, "readings", form, 413))["detail"];
        Assert.Contains("up to 64 MB", detail, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Upload_WhileOthersAreUnderWay_IsRefusedUntilOneEnds()
    {
        await using Site site = await Site.StartAsync();
        var bodies = Enumerable.Range(0, UploadDesk.MostAtOnce).Select(_ => new System.IO.Pipelines.Pipe()).ToList();
        var slow = bodies.ConvertAll(body => site.Get<UploadDesk>().AnalyseAsync(Request(body.Reader), 1, _ => 0));
        using MultipartFormDataContent form = Form(Span);

        await PostAsync(site, "recording", form, 429);

        bodies.ForEach(body => body.Writer.Complete());
        await Assert.ThrowsAsync<InputException>(() => Task.WhenAll(slow));
        await PostAsync(site, "recording", form, 400);
    }

    private static HttpRequest Request(PipeReader body)
    {
        var http = new DefaultHttpContext();
        http.Features.Set<IHttpMaxRequestBodySizeFeature>(new BodyLimit());
        (http.Request.ContentType, http.Request.Body) = ("multipart/form-data; boundary=b", body.AsStream());
        return http.Request;
    }

    /// <summary>Each part is "name=text" or "name@file name=text".</summary>
    private static MultipartFormDataContent Form(params string[] parts)
    {
        var form = new MultipartFormDataContent();
        foreach (string[] part in parts.Select(part => part.Split('=', 2)))
        {
            var content = new StringContent(part[1], Encoding.UTF8);
            if (part[0].Split('@') is [var name, var file])
            {
                form.Add(content, name, file);
            }
            else
            {
                form.Add(content, part[0]);
            }
        }

        return form;
    }

    private static async Task<JsonNode> PostAsync(Site site, string route, HttpContent form, int status)
    {
        using var response = await site.Operator.PostAsync($"/api/v1/analyses/{route}", form, site.Patience);
        JsonNode answer = (await response.Content.ReadFromJsonAsync<JsonNode>(site.Patience))!;
        Assert.True((int)response.StatusCode == status, $"{response.StatusCode}: {answer["detail"]}");
        return answer;
    }

    private sealed class BodyLimit : IHttpMaxRequestBodySizeFeature
    {
        public bool IsReadOnly => false;

        public long? MaxRequestBodySize { get; set; }
    }
}
