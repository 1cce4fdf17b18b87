using System.Text.Json.Nodes;
using PipeLeak.Service.Messaging;
using PipeLeak.Service.Pressure;
using PipeLeak.Service.Security;
using PipeLeak.Service.Tests.Fleet;
using PipeLeak.Simulation.Board;

namespace PipeLeak.Service.Tests.Pressure;

/// <summary>Runs watches in a district on the real node code.</summary>
internal static class WatchedDistrict
{
    /// <summary>Starts a node whose pressure is given against the time since a watch ordered now starts.</summary>
    public static async Task<VirtualNode> NodeAsync(this District district, string id, Func<double, double> pressure)
    {
        Site site = district.Site;
        VirtualNode node = await VirtualNode.StartAsync(
            id,
            site.Get<EmbeddedBroker>().EndPoint.Port,
            new SensorSignal([], 1000, district.Second + WatchOrder.Notice),
            BoardTraits.Draw(id[0]) with { Pressure = pressure },
            await site.Get<NodeCredentials>().IssueAsync(id),
            site.Patience);
        await site.WaitUntilAsync(async () => (string?)(await district.GetAsync($"nodes/{id}"))["state"] == "awake");
        return node;
    }

    /// <summary>Orders a watch at a route, and waits for its result.</summary>
    public static async Task<JsonNode> WatchAsync(this District district, string route)
    {
        string watch = $"{route}/{(await district.SendAsync($"POST {route}", """{"wait":5}"""))["startSecond"]}";
        JsonNode? result = null;
        await district.Site.WaitUntilAsync(
            async () => (result = (await district.GetAsync(watch))["result"]) is not null);
        return result!;
    }

    public static JsonNode Check(this JsonNode finding, string model) =>
        finding["checks"]!.AsArray().Single(check => (string?)check!["model"] == model)!;
}
