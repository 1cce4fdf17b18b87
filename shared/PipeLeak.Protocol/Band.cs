namespace PipeLeak.Protocol;

/// <summary>A range of frequencies, between the half-power points of a node's filter.</summary>
public readonly struct Band
{
    /// <summary>The lowest frequency that a band may hold, in Hz.</summary>
    public const int Lowest = 10;

    /// <summary>The highest frequency that a band may hold, in Hz.</summary>
    public const int Highest = 4800;

    /// <summary>Makes a band from its edges in Hz.</summary>
    public Band(int low, int high)
    {
        Low = low;
        High = high;
    }

    /// <summary>
    /// Everywhere that leak sound is found. In a command it leaves partners free to agree on a part of it; any other
    /// band is forced.
    /// </summary>
    public static Band Wide => new(15, Highest);

    /// <summary>The lower edge in Hz.</summary>
    public int Low { get; }

    /// <summary>The upper edge in Hz.</summary>
    public int High { get; }

    internal bool IsValid => Low >= Lowest && Low < High && High <= Highest;
}
