namespace PipeLeak.Node.Board;

/// <summary>An MQTT connection at QoS 1.</summary>
internal interface ILink
{
    void Subscribe(string topic);

    /// <summary>Blocks until the broker has the message, so only one is ever in flight. False if it failed.</summary>
    bool Publish(string topic, byte[] message);

    /// <summary>The next message on a subscribed topic, or null if none comes in time.</summary>
    byte[]? Receive(int timeoutMilliseconds, out string topic);
}
