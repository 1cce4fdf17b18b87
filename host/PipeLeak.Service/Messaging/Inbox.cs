using System.Buffers;
using System.Data.Common;
using System.Threading.RateLimiting;
using PipeLeak.Protocol;
using PipeLeak.Service.Security;

namespace PipeLeak.Service.Messaging;

/// <summary>
/// Passes each message to its handler, within limits that are checked before anything is decoded. A refusal loses no
/// record: a node keeps one until it is confirmed.
/// </summary>
internal sealed class Inbox(IEnumerable<IMessageHandler> handlers, Refusals refusals, TimeProvider time) : IDisposable
{
    /// <summary>Messages that a node may send at once: a backlog of over thirty 30 s records.</summary>
    public const int Burst = 512;

    /// <summary>Five times what a node sends when it surveys without a pause.</summary>
    private const int MessagesPerSecond = 2;

    /// <summary>128 MB of full blocks.</summary>
    private const int MostInHand = 16_384;

    /// <summary>A second apart. By the last, a node that is awake is about to repeat itself.</summary>
    private const int MostAttempts = 30;

    private readonly Dictionary<string, IMessageHandler> _handlers = handlers.ToDictionary(each => each.TopicName);
    private readonly PartitionedRateLimiter<string> _rates = PartitionedRateLimiter.Create<string, string>(nodeId =>
        RateLimitPartition.GetTokenBucketLimiter(nodeId, _ => new TokenBucketRateLimiterOptions
        {
            TokenLimit = Burst,
            TokensPerPeriod = MessagesPerSecond,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
            AutoReplenishment = false,
        }));

    private int _inHand;

    /// <summary>What to subscribe to.</summary>
    public IEnumerable<string> Filters => _handlers.Values.Select(handler => handler.Filter);

    /// <summary>Returns once a message is committed, refused or given up, with the reply to it if any.</summary>
    public async Task<Reply?> AcceptAsync(string topic, ReadOnlySequence<byte> payload)
    {
        string? lineId = BrokerRules.LineOf(topic);
        string kind = lineId is null ? topic[(topic.LastIndexOf('/') + 1)..] : BrokerRules.ReadingsRoot;
        if ((lineId ?? Topics.NodeOf(topic)) is not { } nodeId
            || !_handlers.TryGetValue(kind, out IMessageHandler? handler))
        {
            refusals.Add(topic, "the topic is not a node's");
            return null;
        }

        int inHand = Interlocked.Increment(ref _inHand);
        try
        {
            if (LimitPassed(lineId is null ? nodeId : topic, payload.Length, inHand) is { } limit)
            {
                refusals.Add(topic, limit);
                return null;
            }

            return await HandleAsync(handler, nodeId, payload.ToArray());
        }
        catch (Exception failure)
        {
            refusals.Add(topic, $"it could not be stored: {failure.Message.TrimEnd('.')}");
            return null;
        }
        finally
        {
            Interlocked.Decrement(ref _inHand);
        }
    }

    public void Dispose() => _rates.Dispose();

    private string? LimitPassed(string nodeId, long length, int inHand)
    {
        using RateLimitLease rate = _rates.AttemptAcquire(nodeId);
        return !rate.IsAcquired ? $"its node sends over {MessagesPerSecond} messages a second"
            : length > Envelope.MaxSize ? $"it has {length} bytes, and the limit is {Envelope.MaxSize}"
            : inHand > MostInHand ? $"{MostInHand} messages are already waiting for the database"
            : null;
    }

    private async Task<Reply?> HandleAsync(IMessageHandler handler, string nodeId, byte[] message)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                return await handler.HandleAsync(nodeId, message);
            }
            catch (DbException) when (attempt < MostAttempts)
            {
                await Task.Delay(TimeSpan.FromSeconds(1), time);
            }
        }
    }
}
