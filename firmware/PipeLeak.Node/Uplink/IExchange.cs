namespace PipeLeak.Node.Uplink;

/// <summary>How a survey talks to the node's partners. Nothing sent this way is kept or sent again.</summary>
internal interface IExchange
{
    /// <summary>Connects if need be. False if the broker does not have the message.</summary>
    bool Publish(string topic, byte[] message);

    /// <summary>
    /// The oldest unread message on one topic, or null if none comes in time. Messages on other topics are held for
    /// their own readers. The node subscribes to its partners' probes, so one may be left from an earlier survey.
    /// </summary>
    byte[]? Await(string topic, int timeoutMilliseconds);
}
