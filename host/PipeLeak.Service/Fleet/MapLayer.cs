using Microsoft.AspNetCore.Http;

namespace PipeLeak.Service.Fleet;

/// <summary>A GeoJSON geometry (RFC 7946), whose positions are longitude and then latitude.</summary>
internal sealed record MapShape(string Type, object Coordinates)
{
    public static MapShape? Point(GeoPoint? place) => place is null ? null : new("Point", Position(place));

    public static MapShape? Line(SpanRoute? route) =>
        route is null ? null : new("LineString", route.Points.Select(Position).ToArray());

    private static double[] Position(GeoPoint place) => [place.Longitude, place.Latitude];
}

/// <summary>A GeoJSON feature. Its geometry is null if its place is unknown.</summary>
internal sealed record MapFeature<T>(string Type, string Id, MapShape? Geometry, T Properties);

/// <summary>A GeoJSON feature collection.</summary>
internal sealed record MapLayer<T>(string Type, IEnumerable<MapFeature<T>> Features);

internal static class MapLayer
{
    public const string ContentType = "application/geo+json";

    public static IResult Of<T>(IEnumerable<T> items, Func<T, string> idOf, Func<T, MapShape?> shapeOf) =>
        TypedResults.Json(
            new MapLayer<T>(
                "FeatureCollection",
                items.Select(item => new MapFeature<T>("Feature", idOf(item), shapeOf(item), item))),
            contentType: ContentType);
}
