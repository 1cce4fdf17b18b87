using System.Text;
using System.Text.Json;
using PipeLeak.Files;

namespace PipeLeak.Service.Findings;

/// <summary>Findings for maps and spreadsheets, with the names that the JSON has.</summary>
internal static class FindingExports
{
    private static readonly CsvTable<Finding> Table = new(
        ("id", finding => finding.Id),
        ("revision", finding => finding.Revision),
        ("spanId", finding => finding.SpanId),
        ("lineId", finding => finding.LineId),
        ("method", finding => Word(finding.Method)),
        ("status", finding => Word(finding.Status)),
        ("distanceFromA", finding => finding.DistanceFromA),
        ("low", finding => finding.Low),
        ("high", finding => finding.High),
        ("massFlow", finding => finding.MassFlow),
        ("latitude", finding => finding.Latitude),
        ("longitude", finding => finding.Longitude),
        ("firstHeardAt", finding => finding.FirstHeardAt),
        ("lastHeardAt", finding => finding.LastHeardAt),
        ("nights", finding => finding.Nights),
        ("misses", finding => finding.Misses),
        ("dugAtFromA", finding => finding.DugAtFromA),
        ("note", finding => finding.Note),
        ("checks", finding => string.Join(" | ", finding.Checks.Select(InWords))));

    /// <summary>As the JSON spells it.</summary>
    public static string Word(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    /// <summary>In UTF-8, with the byte order mark by which Excel knows it.</summary>
    public static async Task WriteCsvAsync(Stream stream, IEnumerable<Finding> findings)
    {
        await using var writer = new StreamWriter(stream, Encoding.UTF8, leaveOpen: true);
        await Table.WriteAsync(writer, findings.ToAsyncEnumerable());
    }

    /// <summary>RFC 7946: longitude comes first, and a feature without a place has a null geometry.</summary>
    public static object GeoJson(IEnumerable<Finding> findings) => new
    {
        Type = "FeatureCollection",
        Features = findings.Select(finding => new
        {
            Type = "Feature",
            finding.Id,
            Geometry = finding is { Longitude: { } east, Latitude: { } north }
                ? new { Type = "Point", Coordinates = new[] { east, north } }
                : null,
            Properties = finding,
        }),
    };

    private static string InWords(Check check) => $"{Word(check.Model)}: {Word(check.Outcome)}. {check.Reason}";
}
