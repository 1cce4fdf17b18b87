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

    /// <summary>Everywhere that leak sound is found. It fits the upload budget, so use it when in doubt.</summary>
    public static Band Wide => new(15, Highest);

    /// <summary>The lower edge in Hz.</summary>
    public int Low { get; }

    /// <summary>The upper edge in Hz.</summary>
    public int High { get; }

    internal bool IsValid => Low >= Lowest && Low < High && High <= Highest;
}
