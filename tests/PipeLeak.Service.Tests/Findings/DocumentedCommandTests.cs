using System.Diagnostics;
using System.Text.Json.Nodes;
using PipeLeak.Service.Messaging;
using PipeLeak.Service.Storage;
using PipeLeak.Service.Tests.Servers;

namespace PipeLeak.Service.Tests.Findings;

/// <summary>Runs the commands of docs/api.md, as they stand there.</summary>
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

        using Process process = Start(command, site);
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

    private static Process Start(string command, Site site) => Process.Start(
        new ProcessStartInfo(Programs.Require("sh"), ["-c", $"exec {command}"])
        {
            RedirectStandardOutput = true,
            Environment =
            {
                ["KEY"] = site.ReaderKey.Key,
                ["KEY_ID"] = site.ReaderKey.Id,
                ["HTTP_PORT"] = $"{site.Reader.BaseAddress!.Port}",
                ["MQTT_PORT"] = $"{site.Get<EmbeddedBroker>().EndPoint.Port}",
                ["no_proxy"] = "127.0.0.1",
            },
        })!;
}
