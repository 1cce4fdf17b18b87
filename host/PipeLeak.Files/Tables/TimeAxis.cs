using PipeLeak.Files.Units;

namespace PipeLeak.Files.Tables;

/// <summary>When each row of a table was read: from numbers, from dates, or from a rate.</summary>
internal static class TimeAxis
{
    private const double Day = StartTime.DaySeconds;

    // The share of the whole span by which rounded times may tick, and so by which the rate may be off.
    private const double CoarsestTick = 1e-3;

    private static readonly Column Time = new(
        [
            "time", "t", "timestamp", "datetime", "elapsed", "x_value", "x-axis", "zeit", "uhrzeit", "zeitstempel",
            "시간", "시각", "일시", "측정시간", "측정시각", "측정일시", "경과시간",
        ],
        [
            .. Quantity.Time.Units, new("sec", 1), new("second", 1), new("seconds", 1), new("msec", 1e-3),
            new("usec", 1e-6), new("초", 1), new("분", 60),
        ],
        new Unit("s", 1));

    private static readonly Column Utc = Time with { Names = [.. Time.Names.Select(name => $"{name} utc")] };
    private static readonly Column Date = Time with { Names = ["date", "datum", "날짜", "일자"] };

    public static bool Names(string heading) => Time.Matches(heading) || Date.Matches(heading);

    /// <summary>Seconds. Dates count from the first row.</summary>
    public static double[] Seconds(Table table)
    {
        if (!table.Headings.Any(Names))
        {
            return table.Format.Rate is { } rate
                ? [.. Enumerable.Range(0, table.Count).Select(row => row / rate)]
                : throw table.Missing(Time, $" Without one, give {table.Format.Prompt.For("rate")}.");
        }

        string[] cells = Cells(table);
        double[] times = Moment.IsMoment(cells[0]) ? DateColumn.Seconds(table, cells) : FromNumbers(table);
        double found = (times.Length - 1) / (times[^1] - times[0]);
        return table.Format.Rate is { } given && Math.Abs(found / given - 1) > 0.01
            ? throw table.Refusal(
                $"its times give {found:G6} Hz, but {table.Format.Prompt.For("rate")} says {given:G6} Hz.")
            : times;
    }

    /// <summary>The start and the rate of rows that must be evenly spaced.</summary>
    public static (double Start, double Rate) Even(Table table)
    {
        double[] times = Seconds(table);
        double step = (times[^1] - times[0]) / (times.Length - 1);
        if (!(double.IsNormal(step) && step > 0))
        {
            throw table.Refusal("the times must increase, over at least two readings.");
        }

        // Times are often printed with few digits, so the rate comes from the whole span, and rows may share a time.
        IEnumerable<int> rows = Enumerable.Range(1, times.Length - 1);
        double tick = rows.Select(i => times[i] - times[i - 1]).Where(rise => rise > 0).Min();
        bool isCoarse = tick > 1.1 * step && tick < CoarsestTick * (times[^1] - times[0]);
        double slack = isCoarse ? 1.2 * tick : step;
        int worst = rows.MaxBy(i => Math.Abs(times[i] - times[0] - i * step));
        int jump = rows.MaxBy(i => Math.Abs(times[i] - times[i - 1] - step));
        bool gap = Math.Abs(times[jump] - times[jump - 1] - step) > 0.9 * slack;
        return gap || Math.Abs(times[worst] - times[0] - worst * step) > slack
            ? throw table.Refusal($"the times must be evenly spaced, but see line {table.LineOf(gap ? jump : worst)}.")
            : (times[0], table.Format.Rate ?? 1 / step);
    }

    /// <summary>When the first row was read, given its <see cref="Seconds"/>. Null for a table without times.</summary>
    public static StartTime? Start(Table table, double seconds)
    {
        if (!table.Headings.Any(Names))
        {
            return null;
        }

        string cell = Cells(table)[0];
        return (table.Format.Dates is { } order ? Moment.Parse(cell, order) : Moment.InAnyOrder(cell))?.ToStartTime()
            ?? StartTime.Elapsed(seconds);
    }

    private static Column ColumnOf(Table table) => table.Has(Utc) ? Utc : table.Has(Time) ? Time : Date;

    /// <summary>A time of day is joined to the date in the column beside it.</summary>
    private static string[] Cells(Table table)
    {
        string[] cells = table.Cells(table.IndexOf(ColumnOf(table)));
        if (!table.Has(Time) || !table.Has(Date))
        {
            return cells;
        }

        string[] dates = table.Cells(table.IndexOf(Date));
        if (Moment.InAnyOrder(cells[0]) is { HasDate: false })
        {
            return [.. dates.Zip(cells, (date, time) => $"{date.Replace(Workbook.Midnight, "")} {time}")];
        }

        // Beside 20260314, 120000 is noon. A spreadsheet drops the leading zeros of the night's times.
        IEnumerable<string> compact = dates.Zip(cells, (date, time) => date + time.PadLeft(6, '0'));
        return cells.Any(cell => cell.Length == 6) && compact.All(Moment.IsMoment) ? [.. compact] : cells;
    }

    private static double[] FromNumbers(Table table)
    {
        Column column = ColumnOf(table);
        if (table.HasUnitOf(column with { Bare = null }))
        {
            return table.Numbers(column);
        }

        double[] values = table.Numbers(column);
        bool serials = values[0] is > 32_874 and < 73_051 // Excel's days, 1990 to 2100
            && values[^1] - values[0] < 0.9 * (values.Length - 1);
        double unit = table.Format.TimeUnit ?? (column == Date && values[0] is > 32_874 and < 73_051 ? Day
            : column == Date || serials || values[0] > 1e11 ? throw table.Refusal(
                $"the time '{values[0]}' on line {table.LineOf(0)} may be in seconds, milliseconds or Excel's days. "
                + $"Give {table.Format.Prompt.For("timeUnit")} as s, ms or excel.")
            : 1);
        return [.. values.Select(value => unit == Day ? Math.Round((value - values[0]) * Day, 3) : value * unit)];
    }
}
