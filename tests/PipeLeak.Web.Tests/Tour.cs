using System.Text.Json.Nodes;
using PipeLeak.Cli.Demo.District;

namespace PipeLeak.Web.Tests;

/// <summary>The addresses of the district's pages, once it has a past.</summary>
internal sealed record Tour(string Finding, string GasFinding, string Survey, string PumpSurvey)
{
    public const string Span = "/spans/mill-lane";

    public string Report => $"{Finding}/report";

    public IReadOnlyList<string> Pages =>
    [
        "/", "/findings", Finding, Report, GasFinding, $"{GasFinding}/report", "/fleet", "/deploy",
        "/deploy?span=mill-lane", Span, Survey, PumpSurvey, $"/benches/{DistrictLife.BenchId}",
        $"/gas-lines/{DistrictLife.GasLineId}", "/files", "/account",
    ];

    public static async Task<Tour> OfAsync(Stage stage)
    {
        using var patience = new CancellationTokenSource(Stage.Patience);
        await stage.District.Filled.WaitAsync(patience.Token);
        return new Tour(
            await FindingAsync("spanId", "mill-lane"),
            await FindingAsync("lineId", DistrictLife.GasLineId),
            await SurveyAsync("mill-lane"),
            await SurveyAsync("waterworks-road"));

        async Task<string> SurveyAsync(string span) =>
            $"/spans/{span}/surveys/{(await stage.ListAsync($"spans/{span}/surveys"))[0]["startSecond"]}";

        async Task<string> FindingAsync(string field, string id)
        {
            JsonNode? found;
            while ((found = Array.Find(await stage.ListAsync("findings"), one => (string?)one[field] == id)) is null)
            {
                await Task.Delay(TimeSpan.FromSeconds(0.5), patience.Token);
            }

            return $"/findings/{found["id"]}";
        }
    }
}
