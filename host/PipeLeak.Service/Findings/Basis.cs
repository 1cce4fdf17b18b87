using System.Text.Json.Serialization;
using PipeLeak.Service.Fleet;
using PipeLeak.Service.Storage;

namespace PipeLeak.Service.Findings;

/// <summary>What a finding rests on: its sightings, and what the crew has said.</summary>
/// <param name="Id">The finding's.</param>
/// <param name="Sightings">Oldest first. A finding that is no longer supported keeps the last that it had.</param>
internal sealed record Basis(string Id, Sighting[] Sightings)
{
    /// <summary>Heard on this many nights, a sound is unlikely to be someone drawing water.</summary>
    public const int NightsToConfirm = 3;

    /// <summary>In s: longer than a night, and shorter than from one morning to the same hour of the next.</summary>
    private const long NightLength = 16 * 3600;

    /// <summary>False once reanalysis or a merger has taken all its sightings away.</summary>
    public bool Supported { get; init; } = true;

    /// <summary>The status that the crew gave it, or null to leave that to the surveys.</summary>
    public FindingStatus? Decision { get; init; }

    /// <summary>The GPS second of its repair, if that is the decision.</summary>
    public long? RepairSecond { get; init; }

    public double? DugAtFromA { get; init; }

    public string? Note { get; init; }

    [JsonIgnore]
    public long FirstSecond => Sightings[0].StartSecond;

    public Place Place() => Findings.Place.Mean(Sightings);

    public FindingStatus Status() => Decision ?? (
        !Supported ? FindingStatus.Withdrawn
        : Nights() >= NightsToConfirm ? FindingStatus.Confirmed
        : FindingStatus.Suspected);

    /// <summary>Counted by the gaps between surveys, which needs no time zone.</summary>
    public int Nights()
    {
        int nights = 0;
        long nextNight = long.MinValue;
        foreach (Sighting sighting in Sightings)
        {
            if (sighting.StartSecond >= nextNight)
            {
                nights++;
                nextNight = sighting.StartSecond + NightLength;
            }
        }

        return Supported ? nights : 0;
    }

    /// <summary>The finding on the span as it now is, without misses or checks.</summary>
    public Finding Describe(WatchedSpan span, FindingMethod method)
    {
        (double distance, double low, double high) = Place().On(span.Pipe);
        GeoPoint? point = span.PlaceAt(distance);
        return new Finding
        {
            Id = Id,
            SpanId = span.Id,
            Method = method,
            Status = Status(),
            DistanceFromA = distance,
            Low = low,
            High = high,
            Latitude = point?.Latitude,
            Longitude = point?.Longitude,
            FirstHeardAt = GpsTime.ToUtc(FirstSecond),
            LastHeardAt = GpsTime.ToUtc(Sightings[^1].StartSecond),
            Nights = Nights(),
            Misses = 0,
            DugAtFromA = DugAtFromA,
            Note = Note,
        };
    }

    /// <summary>Records the crew's word at a GPS second. Suspected hands the status back to the surveys.</summary>
    public Basis Decide(FindingStatus status, long now) => this with
    {
        Decision = status == FindingStatus.Suspected ? null : status,
        RepairSecond =
            status == FindingStatus.Repaired ? RepairSecond ?? Math.Max(now, Sightings[^1].StartSecond) : null,
    };
}
