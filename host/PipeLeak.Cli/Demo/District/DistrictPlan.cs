using PipeLeak.Acoustics;
using PipeLeak.Service.Fleet;
using PipeLeak.Simulation;

namespace PipeLeak.Cli.Demo.District;

/// <summary>A node's place in the district.</summary>
internal sealed record Valve(string Id, string Name, double Battery = 3.6);

/// <summary>A main with a node at each end, and the number of past nights on which it was surveyed.</summary>
internal sealed record Street(
    string Id, string Name, Valve A, Valve B, SoundingPipe Pipe, IReadOnlyList<GeoPoint> Route, int Nights);

/// <summary>The invented streets, and what is really going on under them. The service is told only the pipes.</summary>
internal static class DistrictPlan
{
    /// <summary>In m from A.</summary>
    public const double MillLaneLeak = 43.5, SpareLeak = 27;

    /// <summary>The mains that are watched. They meet at two junctions, with a valve on each branch.</summary>
    public static Street[] Streets() =>
    [
        new(
            "mill-lane",
            "Mill Lane",
            new("valve-11", "Mill Lane west"),
            new("valve-12", "Mill Lane east", Battery: 3.55),
            new([Laid(62, "ductile-iron", 150), Laid(41, "cast-iron", 150), Laid(18, "steel", 150)],
                new NoiseSource(MillLaneLeak, new Band(350, 1100), SignalToNoiseDb: 0)),
            [At(8, 1), At(69, 12), At(110, 10), At(127, 4)],
            Nights: 4),
        new(
            "orchard-way",
            "Orchard Way",
            new("valve-21", "Orchard Way south", Battery: 3.5),
            new("valve-22", "Orchard Way north"),
            new([Laid(96, "ductile-iron", 100)]),
            [At(-2, 12), At(-10, 66), At(4, 105)],
            Nights: 1),
        new(
            "waterworks-road",
            "Waterworks Road",
            new("valve-31", "Waterworks Road, by the pump"),
            new("valve-32", "Waterworks Road east", Battery: 3.45),
            new([Laid(110, "steel", 200)], new NoiseSource(-25, new Band(120, 500), SignalToNoiseDb: 6)),
            [At(-112, -42), At(-62, -14), At(-10, -3)],
            Nights: 1),
        new(
            "chapel-street",
            "Chapel Street",
            new("valve-41", "Chapel Street north"),
            new("valve-42", "Chapel Street south", Battery: 3.0),
            new([Laid(74, "cast-iron", 100)], new NoiseSource(51, new Band(500, 1400), SignalToNoiseDb: -5)),
            [At(136, -8), At(140, -48), At(128, -80)],
            Nights: 1),
    ];

    /// <summary>A leaking main whose nodes are on no span, for the user to deploy.</summary>
    public static Street Spare() => new(
        "kiln-close",
        "Kiln Close",
        new("spare-a", "Spare A"),
        new("spare-b", "Spare B (80 m of ductile iron 150)"),
        new([Laid(80, "ductile-iron", 150)], new NoiseSource(SpareLeak, new Band(300, 1000), SignalToNoiseDb: 2)),
        [At(141, 12), At(189, 76)],
        Nights: 0);

    /// <summary>Metres east and north of a point on open moorland, so that no real street seems to leak.</summary>
    public static GeoPoint At(double east, double north)
    {
        const double Latitude = 54.7, Longitude = -2.4, MetresPerDegree = 111_320;
        return new GeoPoint(
            Latitude + (north / MetresPerDegree),
            Longitude + (east / (MetresPerDegree * double.CosPi(Latitude / 180))));
    }

    private static SectionDescription Laid(double length, string material, int size) =>
        new(length, LengthTolerance: 0.3, Material: material, Size: size);
}
