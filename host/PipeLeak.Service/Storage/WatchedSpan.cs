using PipeLeak.Pipes;
using PipeLeak.Service.Fleet;

namespace PipeLeak.Service.Storage;

/// <summary>A span under watch: its pipe, and the nodes at its two ends.</summary>
internal sealed record WatchedSpan(string Id, string NodeA, string NodeB, PipeSpan Pipe)
{
    /// <summary>What users call it. The id by default.</summary>
    public string Name { get; init; } = Id;

    public SpanRoute? Route { get; init; }

    /// <summary>The latest measurement of the wave speed. <see cref="Pipe"/> already includes it.</summary>
    public SpeedCorrection? Correction { get; init; }

    public Schedule? Schedule { get; init; }

    /// <summary>Whether its nodes have been taken away. Its surveys and findings remain.</summary>
    public bool Retired { get; init; }

    public string[] Ends => [NodeA, NodeB];

    public string PartnerOf(string nodeId) => nodeId == NodeA ? NodeB : NodeA;

    /// <summary>The place so many metres along the pipe from A, or null without a route.</summary>
    public GeoPoint? PlaceAt(double distanceFromA) => Route?.At(distanceFromA / Pipe.Length);
}
