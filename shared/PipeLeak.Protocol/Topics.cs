using System;

namespace PipeLeak.Protocol;

/// <summary>
/// The MQTT topics: <c>pipeleak/v1/NODE/KIND</c>. Every message travels at QoS 1. Two kinds are retained.
/// </summary>
public static class Topics
{
    /// <summary>The filter that matches every node's blocks.</summary>
    public const string AllBlocks = Root + "+/block";

    /// <summary>The filter that matches every node's health.</summary>
    public const string AllHealth = Root + "+/health";

    internal const int MaxNodeIdLength = 32;
    private const string Root = "pipeleak/v1/";

    /// <summary>Where the host sends a node its <see cref="SurveyCommand"/>.</summary>
    public static string Survey(string nodeId) => Of(nodeId, "survey");

    /// <summary>Where the host keeps a node's <see cref="NodeSettings"/>, retained.</summary>
    public static string Settings(string nodeId) => Of(nodeId, "settings");

    /// <summary>Where the host keeps a node's <see cref="CrewCommand"/>, retained.</summary>
    public static string Crew(string nodeId) => Of(nodeId, "crew");

    /// <summary>Where a node publishes its <see cref="NodeHealth"/>.</summary>
    public static string Health(string nodeId) => Of(nodeId, "health");

    /// <summary>Where a node publishes the probe that its partners compare with their own records.</summary>
    public static string Probe(string nodeId) => Of(nodeId, "probe");

    /// <summary>Where a node publishes its <see cref="SurveySpectra"/>.</summary>
    public static string Spectra(string nodeId) => Of(nodeId, "spectra");

    /// <summary>Where the host sends a node its <see cref="PressureCommand"/>.</summary>
    public static string Capture(string nodeId) => Of(nodeId, "capture");

    /// <summary>Where a node publishes each <see cref="PressureBlock"/>.</summary>
    public static string Pressure(string nodeId) => Of(nodeId, "pressure");

    /// <summary>Where a node publishes each <see cref="RecordBlock"/>.</summary>
    public static string Block(string nodeId) => Of(nodeId, "block");

    /// <summary>Where the host sends a node its <see cref="RecordStored"/>.</summary>
    public static string Stored(string nodeId) => Of(nodeId, "stored");

    /// <summary>The node that a topic belongs to, or null if the topic is not one of ours.</summary>
    public static string? NodeOf(string topic)
    {
        if (topic.Length <= Root.Length || topic.Substring(0, Root.Length) != Root)
        {
            return null;
        }

        int end = topic.IndexOf('/', Root.Length);
        string? nodeId = end < 0 ? null : topic.Substring(Root.Length, end - Root.Length);
        return IsNodeId(nodeId) ? nodeId : null;
    }

    /// <summary>Whether text is 1 to 32 ASCII letters, digits, '-' or '_', and so means nothing to a broker.</summary>
    public static bool IsNodeId(string? text)
    {
        if (text == null || text.Length == 0 || text.Length > MaxNodeIdLength)
        {
            return false;
        }

        for (int i = 0; i < text.Length; i++)
        {
            if (text[i] is not ((>= 'a' and <= 'z') or (>= 'A' and <= 'Z') or (>= '0' and <= '9') or '-' or '_'))
            {
                return false;
            }
        }

        return true;
    }

    internal static string Of(string nodeId, string kind) => IsNodeId(nodeId)
        ? Root + nodeId + "/" + kind
        : throw new ArgumentException("A node id is 1 to 32 ASCII letters, digits, '-' or '_'.", nameof(nodeId));
}
