using System.Diagnostics;
using System.Text.Json.Nodes;
using PipeLeak.Service.Messaging;
using PipeLeak.Service.Security;
using PipeLeak.Service.Storage;
using PipeLeak.Service.Tests.Findings;
using PipeLeak.Service.Tests.Servers;

namespace PipeLeak.Service.Tests;

/// <summary>Runs the shell commands of docs/api.md and docs/utility.md, as they stand there.</summary>
public sealed class DocumentedCommandTests
{
    [Theory]
    [InlineData("curl", "/api/v1/findings")]
    [InlineData("mosquitto_sub", "pipeleak/findings")]
    public async Task Command_AsTheDocsShowIt_ReceivesAFinding(string program, string target)
    {
        Programs.Require(program);
        string command = File.ReadLines(Path.Combine(AppContext.BaseDirectory, "api.md")).First(line =>
            line.StartsWith($"{program} ", StringComparison.Ordinal)
            && line.Contains(target, StringComparison.Ordinal));
        await using Site site = await Site.StartAsync();
        site.Time.Now = Street.FirstNight;
        Street street = await new Street(site.Get<Database>()).LayAsync();
        await street.HearAsync(0, 20);

        using Process process = Start($"exec {command}", site, site.ReaderKey);
        try
        {
            // Nothing tells when it has subscribed, so nights go by until it has heard one.
            Task<string> output = process.StandardOutput.ReadToEndAsync(site.Patience);
            for (int night = 1; await Task.WhenAny(output, Task.Delay(200, site.Patience)) != output; night++)
            {
                await street.HearAsync(night, 20);
            }

            JsonNode printed = JsonNode.Parse(await output)!, finding = printed["data"] ?? printed["items"]![0]!;
            Assert.Equal((await street.OnlyAsync()).Id, (string?)finding["id"]);
            Assert.Equal(20, (double)finding["distanceFromA"]!, 1e-9);
        }
        finally
        {
            process.Kill();
        }
    }

    [Fact]
    public async Task FirstSpan_AsTheDocsShowIt_IsScheduled()
    {
        Programs.Require("curl");
        await using Site site = await Site.StartAsync();
        string script = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "utility.md"))
            .Split("```").Single(block => block.StartsWith("sh\napi()", StringComparison.Ordinal))["sh".Length..];
        IssuedKey key = await site.Get<ApiKeys>().AddAsync("admin", Role.Operator);

        using Process process = Start(script.Replace(":8080", ":$HTTP_PORT", StringComparison.Ordinal), site, key);

        Assert.DoesNotContain("\"detail\"", await process.StandardOutput.ReadToEndAsync(site.Patience));
        Assert.NotNull((await site.GetAsync("/api/v1/spans/kings-road"))["schedule"]);
    }

    private static Process Start(string script, Site site, IssuedKey key) => Process.Start(
        new ProcessStartInfo(Programs.Require("sh"), ["-c", script])
        {
            RedirectStandardOutput = true,
            Environment =
            {
                ["KEY"] = key.Key,
                ["KEY_ID"] = key.Id,
                ["HTTP_PORT"] = $"{site.Reader.BaseAddress!.Port}",
                ["MQTT_PORT"] = $"{site.Get<EmbeddedBroker>().EndPoint.Port}",
                ["no_proxy"] = "127.0.0.1",
            },
        })!;
}
