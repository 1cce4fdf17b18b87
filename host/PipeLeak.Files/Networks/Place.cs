namespace PipeLeak.Files.Networks;

/// <summary>A position in degrees on WGS 84.</summary>
internal readonly record struct Place(double Latitude, double Longitude)
{
    /// <summary>No degree of latitude is shorter, in m.</summary>
    public const double ShortestDegree = 110_574;

    private const double EquatorialRadius = 6_378_137, EccentricitySquared = 6.69437999014e-3;

    /// <summary>The length of a line, in m.</summary>
    public static double Along(IReadOnlyList<Place> line) => line.Zip(line.Skip(1), (a, b) => a.DistanceTo(b)).Sum();

    /// <summary>In m, on the plane that touches the ellipsoid between the two: for pipes, not for oceans.</summary>
    public double DistanceTo(Place other)
    {
        (double east, double north) = Scale((Latitude + other.Latitude) / 2);
        return double.Hypot(east * DegreesEastTo(other), north * (other.Latitude - Latitude));
    }

    /// <summary>How far along a straight line its nearest point lies, from 0 to 1, and how many metres away.</summary>
    public (double Share, double Gap) Onto(Place start, Place end)
    {
        (double east, double north) = Scale(Latitude);
        double x = east * start.DegreesEastTo(this), y = north * (Latitude - start.Latitude);
        double dx = east * start.DegreesEastTo(end), dy = north * (end.Latitude - start.Latitude);
        double share = (dx, dy) is (0, 0) ? 0 : Math.Clamp((x * dx + y * dy) / (dx * dx + dy * dy), 0, 1);
        return (share, double.Hypot(x - share * dx, y - share * dy));
    }

    public Place Towards(Place end, double share) => share >= 1 ? end : new(
        Latitude + share * (end.Latitude - Latitude), Wrapped(Longitude + share * DegreesEastTo(end)));

    public double DegreesEastTo(Place other) => Wrapped(other.Longitude - Longitude);

    private static double Wrapped(double degrees) =>
        degrees > 180 ? degrees - 360 : degrees < -180 ? degrees + 360 : degrees;

    /// <summary>Metres per degree, from the ellipsoid's two radii of curvature.</summary>
    private static (double East, double North) Scale(double latitude)
    {
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(latitude));
        double flattened = 1 - EccentricitySquared * sin * sin;
        double across = double.DegreesToRadians(EquatorialRadius) / Math.Sqrt(flattened);
        return (across * cos, across * (1 - EccentricitySquared) / flattened);
    }
}
