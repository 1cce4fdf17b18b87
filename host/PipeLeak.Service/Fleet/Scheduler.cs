using System.Data.Common;
using Dapper;
using PipeLeak.Protocol;
using PipeLeak.Service.Api;
using PipeLeak.Service.Storage;
using PipeLeak.Service.Surveys;

namespace PipeLeak.Service.Fleet;

/// <summary>
/// Keeps the spans' schedules. The nodes follow them unprompted; the service only notes what it should receive.
/// </summary>
internal sealed class Scheduler(Database database, TimeProvider time)
{
    private const int SpansAtOnce = 200;

    /// <summary>Sets a schedule. A node has only one, so scheduled spans that share nodes must agree.</summary>
    /// <param name="spanId">The span to schedule.</param>
    /// <param name="schedule">Already checked.</param>
    /// <param name="withNeighbours">Whether to change the spans that would disagree, or else to refuse.</param>
    public Task<WatchedSpan> SetAsync(string spanId, Schedule schedule, bool withNeighbours) =>
        database.ChangeFleetAsync(async connection =>
        {
            WatchedSpan span = await SpanEditor.GetInUseAsync(connection, spanId);
            var changing = new Queue<WatchedSpan>([span]);
            while (changing.TryDequeue(out WatchedSpan? next))
            {
                await StoreAsync(connection, next, schedule);
                foreach (WatchedSpan rival in await DisagreeingAsync(connection, next, schedule))
                {
                    changing.Enqueue(withNeighbours ? rival : throw Problems.Conflict(
                        $"Span '{rival.Id}' shares a node and has another schedule, and a node follows only one. " +
                        "Give the same, or add ?withNeighbours=true to change them together."));
                }
            }

            return span with { Schedule = schedule };
        });

    public Task ClearAsync(string spanId) => database.ChangeFleetAsync(async connection =>
        await StoreAsync(connection, await SpanEditor.GetAsync(connection, spanId), schedule: null));

    /// <summary>Notes every scheduled survey that has begun, so that it is missed if its records never come.</summary>
    public async Task ExpectAsync()
    {
        const string Due = "SELECT id, schedule, next_second FROM spans WHERE next_second <= @second LIMIT @limit";
        var asked = new { second = time.GpsSecond(), limit = SpansAtOnce };
        while ((await database.ReadAsync(connection => connection.QueryAsync(Due, asked))).Any())
        {
            await database.ChangeFleetAsync(async connection =>
            {
                var due = await connection.QueryAsync<(string Id, string Schedule, long Start)>(Due, asked);
                foreach ((string id, string json, long start) in due)
                {
                    Schedule schedule = StoredJson.Read<Schedule>(json);
                    await Orders.AddAsync(connection, id, schedule.NextFrom(start), time.UnixMilliseconds());
                    await connection.ExecuteAsync(
                        "UPDATE spans SET next_second = @next WHERE id = @id",
                        new { id, next = schedule.NextFrom(start + 1).StartSecond });
                }

                return due;
            });
        }
    }

    private static async Task<IEnumerable<WatchedSpan>> DisagreeingAsync(
        DbConnection connection, WatchedSpan span, Schedule schedule) =>
        (await SpanRow.AtNodeAsync(connection, span.NodeA)).Concat(await SpanRow.AtNodeAsync(connection, span.NodeB))
            .Where(other => other.Schedule is not null && other.Schedule != schedule);

    private async Task<int> StoreAsync(DbConnection connection, WatchedSpan span, Schedule? schedule)
    {
        SurveyCommand? first = schedule?.NextFrom(await BothHearByAsync(connection, span) + Surveyor.LeastNotice);
        await NodeStore.ReviseAsync(connection, span.Ends);
        return await connection.ExecuteAsync(
            "UPDATE spans SET schedule = @json, next_second = @next WHERE id = @Id",
            new { span.Id, json = StoredJson.Write(schedule), next = first?.StartSecond });
    }

    /// <summary>A sleeping node cannot miss a survey of which it has not yet heard.</summary>
    private async Task<long> BothHearByAsync(DbConnection connection, WatchedSpan span) =>
        (await NodeRow.QueryAsync(connection, "id IN (@NodeA, @NodeB)", new { span.NodeA, span.NodeB }))
            .Select(node => node.Status is { } status ? GpsTime.SecondOf(status.NextContact) : 0)
            .Append(time.GpsSecond())
            .Max();
}
