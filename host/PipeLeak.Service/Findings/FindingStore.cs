using System.Data.Common;
using PipeLeak.Pipes;
using PipeLeak.Service.Api;
using PipeLeak.Service.Fleet;
using PipeLeak.Service.GasLines;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Findings;

/// <summary>The crew's word on a finding.</summary>
/// <param name="Status">Any but withdrawn. Suspected takes an earlier word back.</param>
/// <param name="Note">Replaces the finding's note, if given.</param>
internal sealed record StatusChange(FindingStatus Status, string? Note = null);

/// <summary>Where a leak really was.</summary>
/// <param name="DistanceFromA">In m along the pipe.</param>
/// <param name="Tolerance">Half the 95% interval of that, in m.</param>
internal sealed record Dig(double DistanceFromA, double Tolerance = 0.3);

/// <summary>What users read of findings and do to them. An unknown id is a <see cref="ProblemException"/>.</summary>
internal sealed class FindingStore(Database database, AcousticFindings acoustic, TimeProvider time)
{
    private const int LongestNote = 2000;

    public Task<Finding> GetAsync(string id) => database.ReadAsync(connection => GetAsync(connection, id));

    public Task<IReadOnlyList<Finding>> ListAsync(FindingFilter filter, (long, string) after, int limit) =>
        database.ReadAsync(connection => FindingRows.ListAsync(connection, filter, after, limit));

    /// <summary>All that pass a filter, the most urgent first, as they stood at one moment.</summary>
    public Task<IReadOnlyList<Finding>> ListAsync(FindingFilter filter) =>
        ListAsync(filter, FindingRows.First, int.MaxValue);

    public Task<FindingHistory> HistoryAsync(string id) => database.ReadAsync(async connection =>
        await GetAsync(connection, id) switch
        {
            { Method: FindingMethod.GasWatch } onLine => await LineFindings.HistoryAsync(connection, onLine),
            var onSpan => await AcousticFindings.HistoryAsync(connection, onSpan),
        });

    /// <exception cref="InputException">The status is not the crew's to give, or the note is too long.</exception>
    public Task<Finding> SetStatusAsync(string id, StatusChange change) => database.WriteAsync(async connection =>
    {
        if (change.Status == FindingStatus.Withdrawn)
        {
            throw new InputException("Only the service withdraws a finding. Dismiss it instead.");
        }

        if (change.Note?.Length > LongestNote)
        {
            throw new InputException($"'note' may have {LongestNote} characters, not {change.Note.Length}.");
        }

        if (await GetAsync(connection, id) is { Method: FindingMethod.GasWatch } onLine)
        {
            return await LineFindings.AmendAsync(
                connection,
                onLine,
                (old, _) => old with { Status = change.Status, Note = change.Note ?? old.Note },
                time.GetUtcNow());
        }

        (WatchedSpan span, Basis basis) = await LockAsync(connection, id);
        basis = basis.Decide(change.Status, time.GpsSecond()) with { Note = change.Note ?? basis.Note };
        await acoustic.ReviseAsync(connection, span, basis);
        return await GetAsync(connection, id);
    });

    /// <summary>Notes where a leak was, and corrects its span's wave speed if that can be done.</summary>
    /// <exception cref="InputException">The position is not on the span, or the tolerance is not positive.</exception>
    public Task<DigOutcome> DigAsync(string id, Dig dig) => database.WriteAsync(async connection =>
    {
        if (await GetAsync(connection, id) is { Method: FindingMethod.GasWatch } onLine)
        {
            await LineFindings.AmendAsync(connection, onLine, (old, length) => Dug(old, dig, length), time.GetUtcNow());
            return new DigOutcome(false, "The position is noted. A gas line has no wave speed to correct.");
        }

        (WatchedSpan span, Basis basis) = await LockAsync(connection, id);
        RequireOnPipe(dig, span.Pipe.Length);
        var outcome = DigOutcome.From(span.Pipe, basis.Place(), dig.DistanceFromA, dig.Tolerance);
        if (outcome is { Factor: { } factor, Tolerance: { } tolerance })
        {
            span = await SpanStore.CorrectSpeedAsync(
                connection, span.Id, new SpeedCorrection(factor, tolerance, SpeedSource.Dig, id));
        }

        await acoustic.ReviseAsync(connection, span, basis with { DugAtFromA = dig.DistanceFromA });
        return outcome;
    });

    private static async Task<Finding> GetAsync(DbConnection connection, string id) =>
        await FindingRows.FindAsync(connection, id) ?? throw Problems.NotFound($"There is no finding '{id}'.");

    private static async Task<(WatchedSpan Span, Basis Basis)> LockAsync(DbConnection connection, string id)
    {
        Finding finding = await GetAsync(connection, id);
        WatchedSpan span = await SpanStore.LockAsync(connection, finding.SpanId!);
        Basis basis = await AcousticFindings.BasisAsync(connection, finding);
        return basis.Status() == FindingStatus.Withdrawn
            ? throw Problems.Conflict($"Finding '{id}' is withdrawn: no survey supports it any more.")
            : (span, basis);
    }

    private static Finding Dug(Finding finding, Dig dig, double length)
    {
        RequireOnPipe(dig, length);
        return finding with { DugAtFromA = dig.DistanceFromA };
    }

    private static void RequireOnPipe(Dig dig, double length)
    {
        if (!(dig.DistanceFromA >= 0 && dig.DistanceFromA <= length))
        {
            throw new InputException($"'distanceFromA' must be from 0 to {length} m, not {dig.DistanceFromA}.");
        }

        if (!(dig.Tolerance > 0 && dig.Tolerance <= length))
        {
            throw new InputException($"'tolerance' must be over 0 and at most {length} m, not {dig.Tolerance}.");
        }
    }
}
