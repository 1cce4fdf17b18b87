using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using PipeLeak.Files.Units;
using PipeLeak.Pipes;

namespace PipeLeak.Files.Networks;

/// <summary>A feature's properties, under the names that a GIS usually gives them.</summary>
internal sealed partial class GeoJsonProperties
{
    private static readonly string[] NameKeys =
        ["name", "valveid", "pipeid", "assetid", "facilityid", "id", "ref", "label", "objectid", "fid"];

    private static readonly string[] MaterialKeys = ["material", "pipematerial", "mat", "matl", "pipemat", "관종", "재질"];
    private static readonly string[] BoreKeys = ["bore", "innerdiameter", "internaldiameter"];
    private static readonly string[] SizeKeys =
        ["diameter", "diam", "dia", "dn", "nominaldiameter", "size", "구경", "관경"];
    private static readonly string[] LengthKeys = ["length", "len"];
    private static readonly string[] StatusKeys = ["status", "state", "lifecyclestatus"];
    private static readonly string[] UnitEndings = ["mm", "m", "in", "inch", "inches", "ft", "feet", ""];

    private static readonly string[] OutOfUse =
    [
        "closed", "abandon", "removed", "proposed", "planned", "retired", "decommission", "disused", "inactive",
        "outofservice", "notinservice", "outofuse", "notinuse", "폐관", "폐쇄", "철거",
    ];

    private static readonly string[] InUse =
        ["open", "active", "inservice", "inuse", "live", "existing", "operational", "operating", "사용", "사용중"];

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

    public IEnumerable<string> Ids => NameKeys.Select(_values.GetValueOrDefault).OfType<string>();

    public string? Material => First(MaterialKeys);

    public bool IsClosed => First(StatusKeys) is { } status && OutOfUse.Any(Names.Fold(status).Contains);

    /// <summary>A status that is not known to mean either in use or out of it.</summary>
    public string? StrangeStatus =>
        First(StatusKeys) is { } status && !IsClosed && !InUse.Contains(Names.Fold(status)) ? status : null;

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

    /// <summary>Null for 0, -1, "unknown" and all else that is no length. It matters only on the path.</summary>
    private static Measure? ToMeasure(string text, string key, string ending)
    {
        string unit = key == "dn" || Nominal().IsMatch(text) ? "mm" : ending;
        text = Nominal().Replace(text, "").Replace("\"", "in");
        bool isBare = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
        string written = (isBare ? text + unit : text).Replace("inches", "in").Replace("inch", "in");
        return Quantity.Length.Read(written.Replace("feet", "ft")) is > 0 and < 1e9 and double value
            ? new Measure(value, HasUnit: !isBare || unit != "")
            : null;
    }

    // DN150, Ø150 and Japan's and Korea's 150A are all in mm.
    [GeneratedRegex("^(dn|[øφ⌀]) ?|(?<=[0-9])a$")]
    private static partial Regex Nominal();

    /// <summary>A length in m, or a bare number when the file gives no unit.</summary>
    internal sealed record Measure(double Value, bool HasUnit);
}
