namespace PipeLeak.Files.Networks;

internal enum LinkKind
{
    Pipe,
    Valve,
    Pump,
}

/// <summary>What joins two joints of a network, as its file gives it. Valves and pumps have no length.</summary>
/// <param name="Name">How a message refers to it, such as "pipe 12".</param>
/// <param name="From">The number of a joint.</param>
/// <param name="To">The number of the other.</param>
/// <param name="Length">In m.</param>
internal sealed record Link(string Name, int From, int To, double Length)
{
    public LinkKind Kind { get; init; }

    public bool IsClosed { get; init; }

    /// <summary>For either half of a valve, the joint between the two.</summary>
    public int? Middle { get; init; }

    /// <summary>In m.</summary>
    public double? Diameter { get; init; }

    /// <summary>Whether the diameter may be the name of a size, as in a GIS, rather than a bore.</summary>
    public bool IsNominal { get; init; }

    /// <summary>In the file's words.</summary>
    public string? Material { get; init; }

    /// <summary>What to tell someone whose span runs through it.</summary>
    public string? Doubt { get; init; }

    /// <summary>Its line on the map. Empty when the file has no latitudes and longitudes.</summary>
    public IReadOnlyList<Place> Route { get; init; } = [];

    public int Across(int joint) => joint == From ? To : From;
}
