namespace PipeLeak.Service.Fleet;

/// <summary>The line of a span on the map.</summary>
/// <param name="Points">Two or more, in order from A.</param>
internal sealed record SpanRoute(IReadOnlyList<GeoPoint> Points)
{
    /// <summary>On the map, in m. The pipe is often a little longer, since it also rises and falls.</summary>
    public double Length => Legs.Sum(leg => leg.From.DistanceTo(leg.To));

    private IEnumerable<(GeoPoint From, GeoPoint To)> Legs => Points.Zip(Points.Skip(1));

    /// <summary>The place a share of the way along, from 0 at A to 1 at B. Beyond an end it is that end.</summary>
    public GeoPoint At(double share)
    {
        double remaining = Math.Max(share, 0) * Length;
        foreach ((GeoPoint from, GeoPoint to) in Legs)
        {
            double length = from.DistanceTo(to);
            if (remaining < length)
            {
                return from.Towards(to, remaining / length);
            }

            remaining -= length;
        }

        return Points[^1];
    }
}
