using System.Text.RegularExpressions;

namespace PipeLeak.Files.Tables;

/// <summary>A table's headings and readings, without the titles above them and the notes below.</summary>
internal sealed partial record Layout(string[] Headings, List<Row> Rows)
{
    public static Layout? Find(List<Row> rows)
    {
        // A title may hold one number or date, so readings start with two, unless the table has only one.
        int pairs = rows.TakeLast(100).Count(row => Values(row) > 1);
        int needed = pairs > 1 || 2 * pairs >= rows.TakeLast(100).Count(row => Values(row) > 0) ? 2 : 1;
        int first = rows.FindIndex(row => Values(row) >= needed && (needed > 1 || Lead(row) >= 0));
        int header = first < 1 ? -1 : rows.FindLastIndex(first - 1, row => Values(row) == 0);
        if (header < 0)
        {
            return null;
        }

        // Only the end is trimmed: a bad row among the readings must be refused, not passed over.
        int lead = Lead(rows[first]);
        int last = rows.FindLastIndex(row =>
            lead < 0 ? Values(row) >= needed : IsValue(row[lead]) || (row[lead] is "" or ['#', ..] && Values(row) > 0));
        string[] headings = rows[header].Cells;
        if (header > 0 && AreUnits(rows[header], rows[header - 1]))
        {
            headings = [.. rows[header - 1].Cells.Select((heading, i) => WithUnit(heading, rows[header][i]))];
        }

        return new(headings, rows[(header + 1)..(last + 1)]);
    }

    private static string WithUnit(string heading, string unit) =>
        unit is "" or "-" || heading.EndsWith($"_{unit}", StringComparison.Ordinal) ? heading : $"{heading} {unit}";

    private static int Values(Row row) => row.Cells.Count(IsValue);

    // The first cell that holds anything, or -1 if that is not a value.
    private static int Lead(Row row) =>
        Array.FindIndex(row.Cells, cell => cell != "") is var lead && IsValue(row[lead]) ? lead : -1;

    private static bool IsValue(string cell) =>
        cell != ""
        && ((Numeral.IsGap(cell) && cell != "-") || Numeral.IsNumber(cell) || Moment.IsMoment(cell));

    private static bool AreUnits(Row row, Row above) =>
        above.Cells.Length >= row.Cells.Length
        && 2 * row.Cells.Count(cell => UnitCell().IsMatch(cell)) > row.Cells.Count(cell => cell != "");

    [GeneratedRegex(
        @"^([(\[].*[)\]]|[muµ]?s|sec|seconds|min|h|d|초|분|[mk]?m|ft|mi|([km]?pa|m?bar|psi) ?\(?[ag]?\)?|m?v|g|°?[cfk]"
        + @"|counts|mm?scf[dh]|utc|-|%|\w{1,5}[/_](s|h|d|min)[2²]?|(yy|dd|mm|hh)[-/.:ymdhs ]+)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex UnitCell();
}
