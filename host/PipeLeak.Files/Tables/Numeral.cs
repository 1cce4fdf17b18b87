using System.Globalization;
using System.Text.RegularExpressions;

namespace PipeLeak.Files.Tables;

/// <summary>Numbers as people write them, with either decimal mark and with grouped thousands.</summary>
internal static partial class Numeral
{
    // The second line is what historians write for a reading that they lack.
    private static readonly string[] Gaps =
    [
        "", "NaN", "NA", "N/A", "#N/A", "null", "-",
        "Bad", "Bad Input", "Calc Failed", "Comm Fail", "I/O Timeout", "No Data", "Scan Off", "Shutdown",
    ];

    public static bool IsGap(string cell) => Gaps.Contains(cell, StringComparer.OrdinalIgnoreCase);

    public static bool IsNumber(string cell) => (Parse(cell, false) ?? Parse(cell, true)) is not null;

    /// <summary>Whether the cell reads differently by the two marks, as 1.234 does.</summary>
    public static bool IsAmbiguous(string cell) =>
        Parse(cell, false) is { } point && Parse(cell, true) is { } comma && point != comma;

    /// <summary>Whether the cell can only have a decimal comma, or only a point. Null if it does not tell.</summary>
    public static bool? ShowsComma(string cell) => (Parse(cell, false), Parse(cell, true)) switch
    {
        (null, not null) => true,
        (not null, null) => false,
        _ => null,
    };

    public static double? Parse(string cell, bool decimalComma)
    {
        if (decimalComma)
        {
            cell = cell.Replace('.', '\0').Replace(',', '.').Replace('\0', ',');
        }

        return Plain(cell) ?? (Grouped().IsMatch(cell) ? Plain(string.Concat(cell.Split(',', ' ', '\''))) : null);
    }

    /// <summary>Writes 1.25 as 125E-2, which reads alike by either mark and says nothing of its neighbours'.</summary>
    public static string WithoutMark(double number)
    {
        string text = number.ToString(CultureInfo.InvariantCulture);
        if (text.Split('.', 'E') is not [string whole, string fraction, .. var power] || !text.Contains('.'))
        {
            return text;
        }

        int exponent = power is [string written] ? int.Parse(written, CultureInfo.InvariantCulture) : 0;
        return $"{whole}{fraction}E{exponent - fraction.Length}";
    }

    private static double? Plain(string cell) =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value) ? value : null;

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}([, '][0-9]{3})+(\.[0-9]*)?$")]
    private static partial Regex Grouped();
}
