using Microsoft.Extensions.Logging;
using PipeLeak.Acoustics;

namespace PipeLeak.Service;

/// <summary>What the service's running parts log.</summary>
internal static partial class Log
{
    [LoggerMessage(LogLevel.Warning, "Refused a message on {Topic}: {Cause}.")]
    public static partial void MessageRefused(this ILogger log, string topic, string cause);

    [LoggerMessage(LogLevel.Error, "A message on {Topic} was not answered. Its node will send it again.")]
    public static partial void MessageFailed(this ILogger log, Exception failure, string topic);

    [LoggerMessage(LogLevel.Warning, "The broker cannot be reached.")]
    public static partial void BrokerUnreachable(this ILogger log, Exception failure);

    [LoggerMessage(LogLevel.Error, "The database failed. Work waits until it is back.")]
    public static partial void DatabaseFailed(this ILogger log, Exception failure);

    [LoggerMessage(LogLevel.Error, "The survey of span {SpanId} at GPS second {StartSecond} could not be analysed.")]
    public static partial void AnalysisFailed(this ILogger log, Exception failure, string spanId, long startSecond);

    [LoggerMessage(LogLevel.Error, "The watch of {Owner} at GPS second {StartSecond} could not be analysed.")]
    public static partial void WatchFailed(this ILogger log, Exception failure, string owner, long startSecond);

    [LoggerMessage(LogLevel.Error, "Gas line {LineId} could not be watched.")]
    public static partial void LineFailed(this ILogger log, Exception failure, string lineId);

    [LoggerMessage(LogLevel.Warning, "Settings, schedules or the deletion of old records must wait.")]
    public static partial void ChoreFailed(this ILogger log, Exception failure);

    [LoggerMessage(LogLevel.Warning, "Event {EventId} did not reach {Destination} at attempt {Attempt}: {Error}")]
    public static partial void DeliveryFailed(
        this ILogger log, string eventId, string destination, int attempt, string error);

    [LoggerMessage(LogLevel.Information, "The survey of span {SpanId} at GPS second {StartSecond} says {Verdict}.")]
    public static partial void SurveyAnalysed(this ILogger log, string spanId, long startSecond, Verdict verdict);
}
