using PipeLeak.Acoustics;
using PipeLeak.Pipes;
using PipeLeak.Protocol;
using PipeLeak.Service.Messaging;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service;

/// <summary>Orders surveys and waits for their results.</summary>
internal sealed class Surveyor(FleetStore fleet, SurveyStore surveys, BrokerClient broker, TimeProvider time)
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);

    /// <summary>Leaves a node's settings with the broker, which hands them over when the node next connects.</summary>
    public Task ConfigureAsync(string nodeId, NodeSettings settings, CancellationToken cancellation) =>
        broker.PublishAsync(Topics.Settings(nodeId), settings.Encode(), retain: true, cancellation);

    /// <summary>Tells both nodes of a span to record.</summary>
    /// <exception cref="InputException">There is no such span.</exception>
    public async Task<SurveyKey> OrderAsync(string spanId, SurveyCommand command, CancellationToken cancellation)
    {
        byte[] message = command.Encode();
        WatchedSpan span = await fleet.GetSpanAsync(spanId);
        var survey = new SurveyKey(spanId, command.StartSecond);
        await surveys.OpenAsync(survey);
        await broker.PublishAsync(Topics.Survey(span.NodeA), message, retain: false, cancellation);
        await broker.PublishAsync(Topics.Survey(span.NodeB), message, retain: false, cancellation);
        return survey;
    }

    /// <summary>Waits for as long as it takes. It asks the database, since any instance may do the analysis.</summary>
    public async Task<SurveyResult> WaitForResultAsync(SurveyKey survey, CancellationToken cancellation)
    {
        SurveyResult? result;
        while ((result = await surveys.FindResultAsync(survey)) is null)
        {
            await Task.Delay(PollInterval, time, cancellation);
        }

        return result;
    }
}
