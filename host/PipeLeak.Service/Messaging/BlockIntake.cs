using Microsoft.Extensions.Logging;
using PipeLeak.Protocol;
using PipeLeak.Service.Analysis;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Messaging;

/// <summary>Checks each message from a node, and stores it or logs why not.</summary>
internal sealed class BlockIntake(RecordStore records, SurveyWorker worker, ILogger<BlockIntake> log)
{
    /// <summary>
    /// Gives the record to confirm if all of it is now committed, and otherwise null. A repeated block gives its
    /// record again, because a node repeats itself when it has missed the confirmation.
    /// </summary>
    public async Task<RecordHeader?> AcceptAsync(string topic, byte[] message)
    {
        if (RecordBlock.Decode(message, out Refusal refusal) is not { } block)
        {
            return Refuse(topic, refusal.ToString());
        }

        if (Topics.NodeOf(topic) != block.Header.NodeId)
        {
            return Refuse(topic, $"it says that it is from node {block.Header.NodeId}");
        }

        switch (await records.AddAsync(block, message))
        {
            case BlockOutcome.RecordComplete:
                worker.Wake();
                return block.Header;
            case BlockOutcome.UnknownNode:
                return Refuse(topic, "the node is not registered");
            case BlockOutcome.Conflicting:
                return Refuse(topic, "earlier blocks gave its record another size");
            default:
                return null;
        }
    }

    private RecordHeader? Refuse(string topic, string cause)
    {
        log.BlockRefused(topic, cause);
        return null;
    }
}
