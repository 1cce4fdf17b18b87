using Microsoft.Extensions.Logging;
using PipeLeak.Acoustics;

namespace PipeLeak.Service;

/// <summary>Everything that the service logs.</summary>
internal static partial class Log
{
    [LoggerMessage(LogLevel.Warning, "Refused a message on {Topic}: {Cause}.")]
    public static partial void MessageRefused(this ILogger log, string topic, string cause);

    [LoggerMessage(LogLevel.Error, "A message on {Topic} was not answered. Its node will send it again.")]
    public static partial void MessageFailed(this ILogger log, Exception failure, string topic);

    [LoggerMessage(LogLevel.Warning, "The broker cannot be reached.")]
    public static partial void BrokerUnreachable(this ILogger log, Exception failure);

    [LoggerMessage(LogLevel.Error, "The database failed. Surveys wait until it is back.")]
    public static partial void DatabaseFailed(this ILogger log, Exception failure);

    [LoggerMessage(LogLevel.Error, "The survey of span {SpanId} at GPS second {StartSecond} could not be analysed.")]
    public static partial void AnalysisFailed(this ILogger log, Exception failure, string spanId, long startSecond);

    [LoggerMessage(LogLevel.Information, "The survey of span {SpanId} at GPS second {StartSecond} says {Verdict}.")]
    public static partial void SurveyAnalysed(this ILogger log, string spanId, long startSecond, Verdict verdict);
}
