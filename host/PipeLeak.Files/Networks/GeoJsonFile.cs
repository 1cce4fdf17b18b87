using System.Text.Json;
using PipeLeak.Pipes;

namespace PipeLeak.Files.Networks;

/// <summary>Reads lines as pipes and points as valves from a GeoJSON FeatureCollection (RFC 7946).</summary>
internal sealed class GeoJsonFile
{
    private const int DeepestNesting = 32;

    private const string Reproject = "Export it as WGS 84 (EPSG:4326), longitude first.";

    // Mains are mostly over 40 mm and under 40 inches.
    private const double SmallestUsualMillimetres = 40;

    /// <summary>WGS 84, and the systems in degrees that lie within a metre or two of it.</summary>
    private static readonly string[] Geographic =
        ["CRS84", "4326", "4979", "4258", "4269", "6318", "4283", "7844", "4737"];

    private readonly List<(Link Pipe, bool HasUnit)> _pipes = [];
    private readonly List<(string[] Names, Place Place)> _valves = [];

    /// <summary>Takes in the features of one file. A GIS exports pipes and valves as separate layers.</summary>
    public GeoJsonFile AddLayer(string text)
    {
        using JsonDocument document = Json.Parse(text, DeepestNesting);
        CheckSystem(Member(Member(document.RootElement, "crs"), "properties"));
        JsonElement features = Member(document.RootElement, "features");
        if (features.ValueKind != JsonValueKind.Array)
        {
            throw new InputException("A GeoJSON network is a FeatureCollection, and this has no list of 'features'.");
        }

        foreach ((int index, JsonElement feature) in features.EnumerateArray().Index())
        {
            try
            {
                var properties = new GeoJsonProperties(Member(feature, "properties"));
                string[] names = [.. properties.Ids.Append($"{Member(feature, "id")}").Where(id => id != "")];
                Read(Member(feature, "geometry"), properties, names is [] ? [$"#{index + 1}"] : names);
            }
            catch (Exception failure) when (failure is InputException or InvalidOperationException)
            {
                throw new InputException($"Feature {index + 1}: {failure.Message}", failure);
            }
        }

        return this;
    }

    public PipeNetwork ToNetwork(NetworkOptions options) => _pipes is []
        ? throw new InputException("It has no LineString or MultiLineString, so no pipes.")
        : Snapping.Join(PipesInMetres(options), _valves, options.Snap);

    private static void CheckSystem(JsonElement crs)
    {
        string name = $"{Member(crs, "name")}{Member(crs, "code")}";
        if (name != "" && !Geographic.Contains(name.Split(':', '/')[^1], StringComparer.OrdinalIgnoreCase))
        {
            throw new InputException($"Its coordinates are in {name}, not WGS 84 longitude and latitude. {Reproject}");
        }
    }

    /// <summary>A member in any letter case, or an undefined element.</summary>
    private static JsonElement Member(JsonElement owner, string name) => owner.ValueKind != JsonValueKind.Object
        ? default
        : owner.EnumerateObject().Where(member => member.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            .Select(member => member.Value).FirstOrDefault();

    private static JsonElement[] Items(JsonElement list) => list.ValueKind == JsonValueKind.Array
        ? [.. list.EnumerateArray()]
        : throw new InputException("its coordinates are missing, or not nested as its type needs.");

    private static Place ToPlace(JsonElement position) => Items(position) switch
    {
        [{ ValueKind: JsonValueKind.Number } x, { ValueKind: JsonValueKind.Number } y, ..] =>
            Math.Abs(x.GetDouble()) <= 180 && Math.Abs(y.GetDouble()) <= 90
                ? new Place(y.GetDouble(), x.GetDouble())
                : throw new InputException($"[{x}, {y}] is projected, or has its latitude first. {Reproject}"),
        _ => throw new InputException("a position must be two numbers, longitude and latitude."),
    };

    private static Place[] ToLine(JsonElement line) => Items(line) is { Length: >= 2 } positions
        ? [.. positions.Select(ToPlace)]
        : throw new InputException("a line needs two positions or more.");

    private static string? Doubt(string name, GeoJsonProperties properties, double length, double drawn) =>
        properties.StrangeStatus is { } status ? $"Pipe {name} has the status '{status}', and is taken to be in use."
        : Math.Abs(length - drawn) > 1 + 0.1 * drawn
            ? $"The file gives pipe {name} a length of {length:F1} m, which is used, but draws it {drawn:F1} m long. "
                + "If lengths are in feet, name them length_ft."
            : null;

    private void Read(JsonElement geometry, GeoJsonProperties properties, string[] names)
    {
        JsonElement coordinates = Member(geometry, "coordinates");
        if (coordinates.ValueKind == JsonValueKind.Array && coordinates.GetArrayLength() == 0)
        {
            return;
        }

        switch (Member(geometry, "type").ToString().ToUpperInvariant())
        {
            case "POINT":
                _valves.Add((names, ToPlace(coordinates)));
                break;
            case "MULTIPOINT":
                _valves.AddRange(Items(coordinates).Select(position => (names, ToPlace(position))));
                break;
            case "LINESTRING":
                AddPipe(names[0], properties, [ToLine(coordinates)]);
                break;
            case "MULTILINESTRING":
                AddPipe(names[0], properties, [.. Items(coordinates).Select(ToLine)]);
                break;
            case "GEOMETRYCOLLECTION":
                Array.ForEach(Items(Member(geometry, "geometries")), part => Read(part, properties, names));
                break;
            case "" or "POLYGON" or "MULTIPOLYGON":
                break;
            default:
                throw new InputException($"a '{Member(geometry, "type")}' is not read. Use Points and LineStrings.");
        }
    }

    private void AddPipe(string name, GeoJsonProperties properties, Place[][] parts)
    {
        // A GIS that measures a line in WGS 84 gives degrees, and some give km. Neither is a length in m.
        double drawn = parts.Sum(Place.Along);
        double length = properties.Length is { Value: var stated } && stated > 0.01 * drawn ? stated : drawn;
        GeoJsonProperties.Measure? bore = properties.Bore, diameter = bore ?? properties.Size;
        var pipe = new Link($"pipe {name}", 0, 0, length)
        {
            Diameter = diameter?.Value,
            IsNominal = bore is null,
            Material = properties.Material,
            IsClosed = properties.IsClosed,
            Doubt = Doubt(name, properties, length, drawn),
        };
        _pipes.AddRange(parts.Where(part => Place.Along(part) > 0).Select(part =>
            (pipe with { Route = part, Length = length * Place.Along(part) / drawn }, diameter?.HasUnit ?? true)));
    }

    private Link[] PipesInMetres(NetworkOptions options)
    {
        double[] bare = [.. _pipes.Where(row => !row.HasUnit).Select(row => row.Pipe.Diameter!.Value).Order()];
        double unit = options.DiameterUnit ?? (bare is [] || bare[bare.Length / 2] >= SmallestUsualMillimetres
            ? 1e-3
            : throw new InputException(
                $"Its diameters have no unit, and {bare[bare.Length / 2]} is small for mm. "
                + $"Give {options.Prompt.For("diameterUnit")} as mm, in or m."));
        return [.. _pipes.Select(row => row.Pipe with { Diameter = row.Pipe.Diameter * (row.HasUnit ? 1 : unit) })];
    }
}
