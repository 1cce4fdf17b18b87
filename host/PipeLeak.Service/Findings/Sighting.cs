using PipeLeak.Acoustics;
using PipeLeak.Pipes;

namespace PipeLeak.Service.Findings;

/// <summary>One leak in one survey.</summary>
internal sealed record Sighting(long StartSecond, Place Place, double SignalToNoiseDb)
{
    public static Sighting Of(Leak leak, long startSecond, PipeSpan pipe)
    {
        // A rival peak makes an interval wider than its parts. That width is random too, and must not be lost.
        Uncertainty parts = leak.Uncertainty;
        double reach = Math.Max(leak.High - leak.DistanceFromA, leak.DistanceFromA - leak.Low);
        double common = double.Hypot(parts.Clock, double.Hypot(parts.Length, parts.WaveSpeed));
        double random = Math.Sqrt(Math.Max(parts.Delay * parts.Delay, (reach * reach) - (common * common)));
        double slope = Place.MetresPerSecond(pipe, leak.Delay);
        var place = new Place(leak.Delay, random / slope, parts.Clock / slope);
        return new Sighting(startSecond, place, leak.SignalToNoiseDb);
    }
}

/// <summary>A conclusive survey, and the leaks that it heard, if any.</summary>
internal sealed record Hearing(long StartSecond, Sighting[] Sightings);
