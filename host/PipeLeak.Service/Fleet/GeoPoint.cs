namespace PipeLeak.Service.Fleet;

/// <summary>A place on WGS 84, in degrees.</summary>
internal sealed record GeoPoint(double Latitude, double Longitude)
{
    private const double EquatorialRadius = 6_378_137;
    private const double EccentricitySquared = 6.694_379_990_14e-3;

    /// <summary>
    /// In m, on the plane that touches the ellipsoid midway: good to a centimetre over a few kilometres.
    /// </summary>
    public double DistanceTo(GeoPoint other)
    {
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians((Latitude + other.Latitude) / 2));
        double squeeze = 1 - (EccentricitySquared * sin * sin);
        double primeVertical = EquatorialRadius / Math.Sqrt(squeeze);
        double meridional = primeVertical * (1 - EccentricitySquared) / squeeze;
        return double.Hypot(
            meridional * double.DegreesToRadians(other.Latitude - Latitude),
            primeVertical * cos * double.DegreesToRadians(Wrapped(other.Longitude - Longitude)));
    }

    /// <summary>The place a share of the way, from 0 to 1, to another.</summary>
    public GeoPoint Towards(GeoPoint other, double share) => new(
        double.Lerp(Latitude, other.Latitude, share),
        Wrapped(Longitude + (share * Wrapped(other.Longitude - Longitude))));

    private static double Wrapped(double degrees) => Math.IEEERemainder(degrees, 360);
}
