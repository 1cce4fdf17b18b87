using System.Text.Json;
using PipeLeak.Pipes;
using PipeLeak.Service.Api;
using PipeLeak.Service.Messaging;
using PipeLeak.Service.Security;

namespace PipeLeak.Service.GasLines;

/// <summary>Takes SCADA's readings from the broker, in the JSON that the API takes.</summary>
internal sealed class ReadingIntake(ReadingStore readings, Refusals refusals) : IMessageHandler
{
    public string TopicName => BrokerRules.ReadingsRoot;

    public string Filter => $"{BrokerRules.ReadingsRoot}+";

    /// <param name="nodeId">Here the id of the line.</param>
    /// <param name="message">A batch.</param>
    public async Task<Reply?> HandleAsync(string nodeId, byte[] message)
    {
        try
        {
            ReadingBatch? batch = JsonSerializer.Deserialize<ReadingBatch>(message, StrictJson.Options);
            await readings.AddAsync(nodeId, batch ?? new([]));
        }
        catch (Exception refusal) when (refusal is JsonException or InputException or ProblemException)
        {
            string cause = refusal is JsonException json ? Problems.Explain(json) : refusal.Message;
            refusals.Add(BrokerRules.ReadingsRoot + nodeId, cause.TrimEnd('.'));
        }

        return null;
    }
}
