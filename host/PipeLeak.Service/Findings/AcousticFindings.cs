using System.Data.Common;
using Dapper;
using PipeLeak.Acoustics;
using PipeLeak.Pipes;
using PipeLeak.Service.Fleet;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Findings;

/// <summary>Keeps a span's acoustic findings in step with its surveys. Whoever writes holds the span's lock.</summary>
internal sealed class AcousticFindings(TimeProvider time) : ISurveyObserver
{
    public async Task SurveyCompletedAsync(SurveyKey survey, SurveyResult result, DbConnection connection)
    {
        WatchedSpan span = await FleetStore.GetSpanAsync(connection, survey.SpanId);
        Sighting[] heard = [.. result.Leaks.Select(leak => Sighting.Of(leak, survey.StartSecond, span.Pipe))];
        await connection.ExecuteAsync(
            result.Verdict == Verdict.Inconclusive
                ? "DELETE FROM hearings WHERE span_id = @SpanId AND start_second = @StartSecond"
                : """
                  INSERT INTO hearings (span_id, start_second, sightings) VALUES (@SpanId, @StartSecond, @json)
                  ON CONFLICT (span_id, start_second) DO UPDATE SET sightings = @json
                  """,
            new { survey.SpanId, survey.StartSecond, json = StoredJson.WriteOrNull(heard) });
        await ReviseAsync(connection, span);
    }

    /// <summary>Works a span's findings out afresh, as is due after any change to the span or its surveys.</summary>
    /// <param name="connection">In a transaction that has locked the span.</param>
    /// <param name="span">As it now is.</param>
    /// <param name="amended">Takes the place of the stored basis with its id.</param>
    /// <returns>The span that was given.</returns>
    public async Task<WatchedSpan> ReviseAsync(DbConnection connection, WatchedSpan span, Basis? amended = null)
    {
        var stored = await FindingRows.OfSpanAsync<Basis>(connection, span.Id, FindingMethod.Acoustic);
        Hearing[] hearings = await HearingsAsync(connection, span.Id);
        Basis[] known = [.. stored.Select(row => row.Basis.Id == amended?.Id ? amended : row.Basis)];
        DateTimeOffset now = time.GetUtcNow();
        foreach (Basis basis in Merger.Merge(known, hearings, span.Pipe, () => Guid.CreateVersion7(now).ToString()))
        {
            Finding? old = stored.Select(row => row.Finding).FirstOrDefault(finding => finding.Id == basis.Id);
            await FindingRows.SaveAsync(connection, old, Describe(basis, span, hearings), basis, now);
        }

        return span;
    }

    public static async Task<Basis> BasisAsync(DbConnection connection, Finding finding) =>
        (await FindingRows.OfSpanAsync<Basis>(connection, finding.SpanId, FindingMethod.Acoustic))
        .Single(row => row.Basis.Id == finding.Id).Basis;

    public static async Task<FindingHistory> HistoryAsync(DbConnection connection, Finding finding)
    {
        PipeSpan pipe = (await FleetStore.GetSpanAsync(connection, finding.SpanId)).Pipe;
        Basis basis = await BasisAsync(connection, finding);
        IEnumerable<HistoryEntry> surveys =
            from hearing in await HearingsAsync(connection, finding.SpanId)
            where hearing.StartSecond >= basis.Sightings[0].StartSecond
            let own = basis.Supported ? hearing.Sightings.Intersect(basis.Sightings).FirstOrDefault() : null
            let place = own?.Place.On(pipe)
            select new HistoryEntry(
                GpsTime.ToUtc(hearing.StartSecond), own is not null, place?.Distance, place?.Low, place?.High,
                own?.SignalToNoiseDb);
        return new FindingHistory(basis.Place().UncertaintyOn(pipe), [.. surveys]);
    }

    private static Finding Describe(Basis basis, WatchedSpan span, Hearing[] hearings)
    {
        (double distance, double low, double high) = basis.Place().On(span.Pipe);
        GeoPoint? point = span.PlaceAt(distance);
        long last = basis.Sightings[^1].StartSecond;
        return new Finding
        {
            Id = basis.Id,
            SpanId = span.Id,
            Method = FindingMethod.Acoustic,
            Status = basis.Status(),
            DistanceFromA = distance,
            Low = low,
            High = high,
            Latitude = point?.Latitude,
            Longitude = point?.Longitude,
            FirstHeardAt = GpsTime.ToUtc(basis.Sightings[0].StartSecond),
            LastHeardAt = GpsTime.ToUtc(last),
            Nights = basis.Nights(),
            Misses = hearings.Count(hearing => hearing.StartSecond > last),
            DugAtFromA = basis.DugAtFromA,
            Note = basis.Note,
        };
    }

    private static async Task<Hearing[]> HearingsAsync(DbConnection connection, string spanId)
    {
        var rows = await connection.QueryAsync<(long Start, string Json)>(
            "SELECT start_second, sightings FROM hearings WHERE span_id = @spanId ORDER BY start_second",
            new { spanId });
        return [.. rows.Select(row => new Hearing(row.Start, StoredJson.ReadOrNull<Sighting[]>(row.Json)!))];
    }
}
