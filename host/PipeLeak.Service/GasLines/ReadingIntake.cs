using System.Text.Json;
using System.Text.Json.Serialization;
using PipeLeak.Pipes;
using PipeLeak.Service.Api;
using PipeLeak.Service.Messaging;
using PipeLeak.Service.Security;

namespace PipeLeak.Service.GasLines;

/// <summary>Takes SCADA's readings from the broker, in the JSON that the API takes.</summary>
internal sealed class ReadingIntake(ReadingStore readings, Refusals refusals) : IMessageHandler
{
    private static readonly JsonSerializerOptions Strict = new(JsonSerializerDefaults.Web)
    {
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        NumberHandling = JsonNumberHandling.Strict,
        AllowDuplicateProperties = false,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public string TopicName => BrokerRules.ReadingsRoot;

    public string Filter => $"{BrokerRules.ReadingsRoot}+";

    /// <param name="nodeId">Here the id of the line.</param>
    /// <param name="message">A batch.</param>
    public async Task<Reply?> HandleAsync(string nodeId, byte[] message)
    {
        try
        {
            await readings.AddAsync(nodeId, JsonSerializer.Deserialize<ReadingBatch>(message, Strict) ?? new([]));
        }
        catch (Exception refusal) when (refusal is JsonException or InputException or ProblemException)
        {
            refusals.Add(BrokerRules.ReadingsRoot + nodeId, refusal.Message.TrimEnd('.'));
        }

        return null;
    }
}
