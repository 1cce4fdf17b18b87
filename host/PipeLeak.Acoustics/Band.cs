using System.Text.Json.Serialization;
using PipeLeak.Pipes;

namespace PipeLeak.Acoustics;

/// <summary>A range of frequencies.</summary>
public readonly record struct Band
{
    /// <summary>Describes a band.</summary>
    /// <param name="low">The lower edge in Hz, zero or more.</param>
    /// <param name="high">The upper edge in Hz, no less than the lower.</param>
    [JsonConstructor]
    public Band(double low, double high)
    {
        Low = Require.NotNegative(low);
        High = Require.Between(high, low, double.MaxValue);
    }

    /// <summary>The lower edge, in Hz.</summary>
    public double Low { get; }

    /// <summary>The upper edge, in Hz.</summary>
    public double High { get; }

    internal double Width => High - Low;

    internal double Centre => (Low + High) / 2;

    /// <summary>The part of a band, or of all frequencies, that lies below a frequency in Hz.</summary>
    internal static Band Below(double highest, Band? within) =>
        new(Math.Min(within?.Low ?? 0, highest), Math.Min(within?.High ?? highest, highest));
}
