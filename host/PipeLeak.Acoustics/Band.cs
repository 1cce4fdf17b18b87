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
}
