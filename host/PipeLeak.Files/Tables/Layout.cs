using System.Text.RegularExpressions;

namespace PipeLeak.Files.Tables;

/// <summary>A table's headings and readings, without the titles above them and the notes below.</summary>
internal sealed partial record Layout(string[] Headings, List<Row> Rows)
{
    // Under the readings, more rows with numbers than this are no summary.
    private const int LongestSummary = 12;

    /// <param name="rows">All of a file's.</param>
    /// <param name="mayLackHeadings">Whether readings that start at once will do. Their columns are numbered.</param>
    public static Layout? Find(List<Row> rows, bool mayLackHeadings = false)
    {
        // A title may hold one number or date, so readings start with two, unless the table has only one.
        Row[] tail = [.. rows.TakeLast(100).Where(row => Values(row) > 0)];
        int pairs = tail.Count(row => Values(row) > 1);
        int needed = pairs > 1 || 2 * pairs >= tail.Length ? 2 : 1;

        // An instrument's settings, such as "Vertical Scale,0.1,0.1", start with a label where readings do not.
        bool startWithValues = needed == 1 || tail.Count(row => Lead(row) >= 0 && Values(row) > 1) > 1;
        int first = rows.FindIndex(row => Values(row) >= needed && (!startWithValues || Lead(row) >= 0));
        int header = first < 1 ? -1 : rows.FindLastIndex(first - 1, row => Values(row) == 0);
        if (header < 0 && !(first == 0 && mayLackHeadings))
        {
            return null;
        }

        string[] headings = header < 0
            ? [.. rows[0].Cells.Select((_, column) => $"column {column + 1}")]
            : HeadingsAt(rows, header);
        return new(headings, rows[(header + 1)..(LastReading(rows, Lead(rows[first]), needed) + 1)]);
    }

    /// <summary>Only notes are trimmed. A badly written reading must be refused, never passed over.</summary>
    private static int LastReading(List<Row> rows, int lead, int needed)
    {
        if (lead < 0)
        {
            return rows.FindLastIndex(row => Values(row) >= needed);
        }

        int last = rows.FindLastIndex(row => IsValue(row[lead])
            || (Values(row) > 0 && (row[lead] is "" or ['#', ..] || row[lead].Any(char.IsAsciiDigit))));
        return rows.Skip(last + 1).Count(row => Values(row) > 0) > LongestSummary ? rows.Count - 1 : last;
    }

    private static string[] HeadingsAt(List<Row> rows, int header)
    {
        // Campbell's loggers say under the units how each column was sampled.
        header -= header > 0 && rows[header].Cells.All(Sampling().IsMatch) ? 1 : 0;
        return header > 0 && AreUnits(rows[header], rows[header - 1])
            ? [.. rows[header - 1].Cells.Select((heading, i) => WithUnit(heading, rows[header][i]))]
            : rows[header].Cells;
    }

    private static string WithUnit(string heading, string unit) =>
        unit is "" or "-" or "TS" or "RN" || heading.EndsWith($"_{unit}", StringComparison.Ordinal)
            ? heading
            : $"{heading} {unit}";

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

    [GeneratedRegex("^(|Smp|Avg|Min|Max|Tot|Std)$")]
    private static partial Regex Sampling();

    [GeneratedRegex(
        @"^([(\[].*[)\]]|[muµ]?s(ec)?|seconds?|min|h|d|초|분|[mk]?m|ft|mi|([km]?pa|m?bar|psi) ?\(?[ag]?\)?|m?v(olts?)?"
        + @"|g|°?[cfk]|counts|mm?scf[dh]|utc|ts|rn|-|%|\w{1,5}[/_](s|h|d|min)2?|(yy|dd|mm|hh)[-/.:ymdhs ]+)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex UnitCell();
}
