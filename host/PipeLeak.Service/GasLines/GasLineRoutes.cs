using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using PipeLeak.Service.Api;

namespace PipeLeak.Service.GasLines;

/// <summary><c>/api/v1/gas-lines</c>.</summary>
internal static class GasLineRoutes
{
    public static void MapGasLines(this IEndpointRouteBuilder api)
    {
        RouteGroupBuilder all = api.MapGroup("/gas-lines").WithTags("Gas lines"), one = all.MapGroup("/{id}");
        all.MapGet("", ([AsParameters] PageRequest page, GasLineStore lines) =>
            page.ReadAsync<KnownLine, string>("", lines.ListAsync, line => line.Id)).WithSummary("List gas lines.");
        one.MapPut("", (string id, LineDescription line, GasLineStore lines) => lines.SetAsync(id, line))
            .WithSummary("Add a gas line, or replace its description.");
        one.MapGet("", (string id, GasLineStore lines) => lines.GetAsync(id))
            .WithSummary("Give a gas line, with its state and present sensitivity.");
        one.MapDelete("", RemoveAsync).WithSummary("Remove a gas line and its readings. Its findings stay.");
        one.MapPost("/readings", AddReadingsAsync).WithSummary("Store a batch of readings.");
        one.MapGet("/readings", ListReadingsAsync).WithSummary("List SCADA's readings, oldest first.");
        one.MapGet("/curves", async (string id, GasLineStore lines) => new LineCurves(await lines.CurvesAsync(id)))
            .WithSummary("Give what the line loses by the model, against time.");
    }

    private static async Task<NoContent> RemoveAsync(string id, GasLineStore lines)
    {
        await lines.RemoveAsync(id);
        return TypedResults.NoContent();
    }

    private static async Task<NoContent> AddReadingsAsync(string id, ReadingBatch batch, ReadingStore readings)
    {
        await readings.AddAsync(id, batch);
        return TypedResults.NoContent();
    }

    private static Task<Page<EndReading>> ListReadingsAsync(
        string id, [AsParameters] PageRequest page, ReadingStore readings) => page.ReadAsync(
        long.MinValue,
        (after, limit) => readings.ListAsync(id, after, limit),
        reading => reading.Time.ToUnixTimeMilliseconds());
}

/// <summary>The curves of the watch's latest run.</summary>
/// <param name="Balance">Oldest first.</param>
internal sealed record LineCurves(IReadOnlyList<CurvePoint> Balance);
