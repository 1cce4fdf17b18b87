using System.Net.Http.Json;
using System.Text.Json;
using System.Text.RegularExpressions;
using PipeLeak.Cli.Common;
using PipeLeak.Cli.Demo.District;

namespace PipeLeak.Cli.Tests;

public sealed partial class DemoDistrictTests : IDisposable
{
    private readonly CancellationTokenSource _patience = new(TimeSpan.FromMinutes(4));
    private readonly HttpClient _http = new();

    public void Dispose()
    {
        _http.Dispose();
        _patience.Dispose();
    }

    [Fact]
    public async Task District_Filled_ShowsWhatIsThereAndSurveysTheSparePairAgainAndAgain()
    {
        await using VirtualDistrict district = await VirtualDistrict.StartAsync(0, _patience.Token);
        SignIn(district.Address, district.Key);
        object[] sections = [new { length = 80, material = "ductile-iron", size = 150 }];
        await PostAsync("spans", new { id = "mine", nodeA = "spare-a", nodeB = "spare-b", sections });
        for (int survey = 0; survey < 2; survey++)
        {
            AssertHolds(DistrictPlan.SpareLeak, (await SurveyAsync("mine")).GetProperty("leaks")[0]);
        }

        await district.Filled.WaitAsync(_patience.Token);
        JsonElement leak = await FirstAsync("findings?spanId=mill-lane");
        AssertHolds(DistrictPlan.MillLaneLeak, leak);
        Assert.Equal("confirmed", leak.GetProperty("status").GetString());
        Assert.Equal("no-leak", await VerdictAsync("spans/orchard-way/surveys"));
        Assert.Equal("outside", await VerdictAsync("spans/waterworks-road/surveys"));
        Assert.Equal("leak", await VerdictAsync("nodes/bench/shots"));
        Assert.Equal("leak", (await FirstAsync("gas-lines")).GetProperty("watch").GetProperty("state").GetString());
        Assert.False((await GetAsync("nodes/valve-42")).GetProperty("health").GetProperty("batteryOk").GetBoolean());
    }

    [Fact]
    public async Task Demo_Serve_PrintsItsResultAndServesUntilStopped()
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(_patience.Token);
        using var output = new WatchedOutput("Ctrl+C");
        Task<int> demo = Runner.RunAsync(Program.Commands(), ["demo", "--serve"], output, TextWriter.Null, stop.Token);
        await Task.WhenAny(demo, output.Said);

        Match said = Announcement().Match(output.ToString());
        Assert.True(said.Success, output.ToString());
        SignIn(said.Groups["address"].Value, said.Groups["key"].Value);
        Assert.Equal(11, (await GetAsync("nodes")).GetProperty("items").GetArrayLength());

        await stop.CancelAsync();
        Assert.Equal(0, await demo);
        await Assert.ThrowsAsync<HttpRequestException>(() => GetAsync("nodes"));
    }

    [Fact]
    public async Task District_StoppedWhileFilling_LeavesNothingBehind()
    {
        string folder;
        await using (VirtualDistrict district = await VirtualDistrict.StartAsync(0, _patience.Token))
        {
            folder = district.Folder;
            Assert.NotEmpty(Directory.GetFiles(folder));
        }

        Assert.False(Directory.Exists(folder));
    }

    [GeneratedRegex(@"(?s)\nFound: .*simulated.*(?<address>http://127\.0\.0\.1:\d+).*(?<key>plk_\w+).*mqtt://")]
    private static partial Regex Announcement();

    private static void AssertHolds(double truth, JsonElement leak) =>
        Assert.InRange(truth, leak.GetProperty("low").GetDouble(), leak.GetProperty("high").GetDouble());

    private void SignIn(string address, string key)
    {
        _http.BaseAddress = new Uri($"{address}/api/v1/");
        _http.DefaultRequestHeaders.Authorization = new("Bearer", key);
    }

    private Task<JsonElement> GetAsync(string path) => _http.GetFromJsonAsync<JsonElement>(path, _patience.Token);

    private async Task<JsonElement> FirstAsync(string path) => (await GetAsync(path)).GetProperty("items")[0];

    private async Task<string?> VerdictAsync(string path) =>
        (await FirstAsync(path)).GetProperty("result").GetProperty("verdict").GetString();

    private async Task PostAsync(string path, object body)
    {
        using HttpResponseMessage answer = await _http.PostAsJsonAsync(path, body, _patience.Token);
        Assert.True(answer.IsSuccessStatusCode, await answer.Content.ReadAsStringAsync(_patience.Token));
    }

    private async Task<JsonElement> SurveyAsync(string span)
    {
        await PostAsync($"spans/{span}/surveys", new { duration = 4 });
        JsonElement survey;
        while ((survey = await FirstAsync($"spans/{span}/surveys")).GetProperty("state").GetString() != "done")
        {
            await Task.Delay(250, _patience.Token);
        }

        return survey.GetProperty("result");
    }

    private sealed class WatchedOutput(string awaited) : StringWriter
    {
        private readonly TaskCompletionSource _said = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task Said => _said.Task;

        public override void WriteLine(string? value)
        {
            base.WriteLine(value);
            if (value?.Contains(awaited, StringComparison.Ordinal) is true)
            {
                _said.TrySetResult();
            }
        }
    }
}
