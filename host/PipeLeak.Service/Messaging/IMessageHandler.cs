namespace PipeLeak.Service.Messaging;

/// <summary>
/// Takes one kind of message from the nodes. Register it as a singleton of this interface. It cannot depend on
/// <see cref="BrokerClient"/>, which depends on it: it answers by returning a reply.
/// </summary>
internal interface IMessageHandler
{
    /// <summary>The last level of the topics that it takes, such as <c>health</c>.</summary>
    string TopicName { get; }

    /// <summary>What to subscribe to.</summary>
    string Filter => $"pipeleak/v1/+/{TopicName}";

    /// <summary>
    /// Commits a message, or refuses it by returning. The broker is acknowledged only afterwards, so a message may
    /// come twice. Calls overlap. After a <see cref="System.Data.Common.DbException"/> the call is repeated.
    /// </summary>
    /// <param name="nodeId">From the topic. It is well formed, but may not be registered.</param>
    /// <param name="message">At most 8,192 bytes, and otherwise unchecked.</param>
    /// <returns>What to publish in answer, if anything.</returns>
    Task<Reply?> HandleAsync(string nodeId, byte[] message);
}

/// <summary>A message to publish once the one that it answers is committed.</summary>
internal sealed record Reply(string Topic, byte[] Message);
