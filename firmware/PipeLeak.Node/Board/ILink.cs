using PipeLeak.Node.Setup;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Board;

/// <summary>Wi-Fi and an MQTT connection at QoS 1. No call throws, and none blocks for ever.</summary>
internal interface ILink
{
    bool IsConnected { get; }

    /// <summary>Of the Wi-Fi network in dBm, or 0 if unknown.</summary>
    int SignalStrength { get; }

    /// <summary>
    /// Joins the network and connects with a new client, whose id is the node's, without a clean session. Recording
    /// stalls the runtime for up to a minute, so the keep-alive must be 120 s or more.
    /// </summary>
    LinkFault Connect(Provisioning setup, int timeoutMilliseconds);

    /// <summary>Closes the connection, if there is one, and turns the radio off.</summary>
    void Disconnect();

    /// <summary>False if it failed, or took over 15 s.</summary>
    bool Subscribe(string topic);

    /// <summary>
    /// Blocks until the broker has the message, so only one is ever in flight. False if it failed, or took over 15 s.
    /// </summary>
    bool Publish(string topic, byte[] message);

    /// <summary>The next message, or null if none comes in time. A link holds at most 32 that are unread.</summary>
    byte[]? Receive(int timeoutMilliseconds, out string topic);
}
