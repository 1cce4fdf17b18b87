using PipeLeak.Acoustics;
using PipeLeak.Pipes;
using PipeLeak.Protocol;
using PipeLeak.Service.Fleet;
using PipeLeak.Service.Messaging;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Surveys;

/// <summary>A survey to order.</summary>
/// <param name="Start">From 10 s to a week ahead. By default, in 15 s.</param>
/// <param name="Duration">1 to 45 s.</param>
/// <param name="Band">In Hz. Without one, the nodes choose.</param>
internal sealed record SurveyOrder(DateTimeOffset? Start = null, int Duration = 30, RecordingBand? Band = null);

/// <summary>Orders surveys.</summary>
internal sealed class Surveyor(
    Database database, SurveyStore surveys, SettingsPublisher settings, BrokerClient broker, TimeProvider time)
{
    /// <summary>In s: what the protocol asks for.</summary>
    public const int LeastNotice = 10;

    private const int UsualNotice = 15;
    private const long MostNotice = 7 * TimeSpan.SecondsPerDay;
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);

    /// <summary>Orders a survey for a user, if both nodes will hear of it and are free then.</summary>
    public async Task<SurveyKey> OrderAsync(string spanId, SurveyOrder order, CancellationToken cancellation)
    {
        (WatchedSpan span, SurveyCommand command, bool isNew) = await database.ChangeFleetAsync(async connection =>
        {
            WatchedSpan span = await SpanEditor.GetInUseAsync(connection, spanId);
            SurveyCommand command = ToCommand(order);
            await Orders.RequireFreeAsync(connection, span.NodeA, command, time.GetUtcNow());
            await Orders.RequireFreeAsync(connection, span.NodeB, command, time.GetUtcNow());
            return (span, command, await Orders.AddAsync(connection, spanId, command, time.UnixMilliseconds()));
        });
        try
        {
            await settings.PublishAsync(span, cancellation);
            return await SendAsync(span, command, cancellation);
        }
        catch when (isNew)
        {
            // The user is told of the failure, and must be free to order again at once.
            await database.WriteAsync(
                connection => Orders.WithdrawAsync(connection, new SurveyKey(spanId, command.StartSecond)));
            throw;
        }
    }

    /// <summary>
    /// Has virtual nodes record, and waits for the result as long as it takes. They keep a time of their own, so
    /// neither the start nor their readiness is checked.
    /// </summary>
    /// <exception cref="InputException">There is no such span.</exception>
    public async Task<SurveyResult> RunUncheckedAsync(
        string spanId, SurveyCommand command, CancellationToken cancellation)
    {
        WatchedSpan span = await database.ReadAsync(connection => SpanStore.GetAsync(connection, spanId));
        await database.WriteAsync(connection => Orders.AddAsync(connection, spanId, command, time.UnixMilliseconds()));
        SurveyKey survey = await SendAsync(span, command, cancellation);
        SurveyResult? result;
        while ((result = await surveys.FindResultAsync(survey)) is null)
        {
            await Task.Delay(PollInterval, time, cancellation);
        }

        return result;
    }

    private SurveyCommand ToCommand(SurveyOrder order)
    {
        long now = time.GpsSecond(), start = order.Start is { } given ? GpsTime.SecondOf(given) : now + UsualNotice;
        if (start - now is < LeastNotice or > MostNotice)
        {
            throw new InputException(
                $"'start' must be from {LeastNotice} s to a week ahead. It is now {time.GetUtcNow():u}.");
        }

        Given.Between(order.Duration, 1, SurveyCommand.MaxDuration, "duration");
        return new SurveyCommand(start, order.Duration, RecordingBand.OrWide(order.Band?.Checked()));
    }

    private async Task<SurveyKey> SendAsync(WatchedSpan span, SurveyCommand command, CancellationToken cancellation)
    {
        foreach (string nodeId in span.Ends)
        {
            await broker.PublishAsync(Topics.Survey(nodeId), command.Encode(), retain: false, cancellation);
        }

        return new SurveyKey(span.Id, command.StartSecond);
    }
}
