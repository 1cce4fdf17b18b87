using System.Globalization;
using System.Text.Json;
using PipeLeak.Files.Units;
using PipeLeak.Pipes;

namespace PipeLeak.Files.Networks;

/// <summary>A feature's properties, under the names that a GIS usually gives them.</summary>
internal sealed class GeoJsonProperties
{
    private static readonly string[] NameKeys =
        ["name", "valveid", "pipeid", "assetid", "facilityid", "id", "ref", "label", "objectid", "fid"];

    private static readonly string[] MaterialKeys = ["material", "pipematerial", "mat", "matl", "pipemat"];
    private static readonly string[] BoreKeys = ["bore", "innerdiameter", "internaldiameter"];
    private static readonly string[] SizeKeys = ["diameter", "diam", "dia", "dn", "nominaldiameter", "size"];
    private static readonly string[] LengthKeys = ["length", "len"];
    private static readonly string[] StatusKeys = ["status", "state", "lifecyclestatus"];
    private static readonly string[] OutOfUse = ["closed", "abandoned", "removed", "proposed"];
    private static readonly string[] UnitEndings = ["mm", "m", "in", "inch", "inches", "ft", "feet", ""];

    private readonly Dictionary<string, string> _values = [];

    public GeoJsonProperties(JsonElement properties)
    {
        if (properties.ValueKind != JsonValueKind.Object)
        {
            return;
        }

        foreach (JsonProperty property in properties.EnumerateObject())
        {
            if (property.Value.ValueKind is JsonValueKind.String or JsonValueKind.Number
                && property.Value.ToString().Trim() is not "" and var text)
            {
                _values[Names.Fold(property.Name)] = text;
            }
        }
    }

    public string? Name => First(NameKeys);

    public string? Material => First(MaterialKeys);

    public bool IsClosed => First(StatusKeys) is { } status && OutOfUse.Contains(Names.Fold(status));

    public Measure? Bore => Measured(BoreKeys);

    public Measure? Size => Measured(SizeKeys);

    public Measure? Length => Measured(LengthKeys);

    private string? First(string[] keys) => keys.Select(_values.GetValueOrDefault).FirstOrDefault(v => v is not null);

    private Measure? Measured(string[] keys) => (
        from key in keys
        from unit in UnitEndings
        let text = _values.GetValueOrDefault(key + unit) ?? _values.GetValueOrDefault($"pipe{key}{unit}")
        where text is not null
        select ToMeasure(text.ToLowerInvariant(), key, unit)).FirstOrDefault();

    /// <summary>Null for 0, -1, "unknown" and the like, with which a GIS marks a missing value.</summary>
    private static Measure? ToMeasure(string text, string key, string ending)
    {
        string unit = key == "dn" || text.StartsWith("dn", StringComparison.Ordinal) ? "mm" : ending;
        text = text.Replace("dn", "").Replace("\"", "in");
        bool isBare = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
        if (!text.Any(char.IsAsciiDigit))
        {
            return null;
        }

        string written = (isBare ? text + unit : text).Replace("inches", "in").Replace("inch", "in");
        double value = Quantity.Length.Parse(written.Replace("feet", "ft"), $"its {key}");
        return value is > 0 and < 1e9 ? new Measure(value, HasUnit: !isBare || unit != "") : null;
    }

    /// <summary>A length in m, or a bare number when the file gives no unit.</summary>
    internal sealed record Measure(double Value, bool HasUnit);
}
