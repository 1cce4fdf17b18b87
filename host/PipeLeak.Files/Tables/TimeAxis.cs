using PipeLeak.Files.Units;

namespace PipeLeak.Files.Tables;

/// <summary>When each row of a table was read: from numbers, from dates, or from a rate.</summary>
internal static class TimeAxis
{
    private const double Day = StartTime.DaySeconds;

    private static readonly Column Time = new(
        ["time", "t", "timestamp", "datetime", "elapsed", "시간", "시각", "일시", "측정시간", "측정시각", "측정일시", "경과시간"],
        [.. Quantity.Time.Units, new("sec", 1), new("seconds", 1), new("초", 1), new("분", 60)],
        new Unit("s", 1));

    private static readonly Column Date = new(["date", "날짜", "일자"], Time.Units, Time.Bare);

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
        double[] times = Moment.IsMoment(cells[0]) ? FromMoments(table, cells) : FromNumbers(table, cells[0]);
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

        // Times are often printed with few digits, so the rate comes from the whole span.
        int worst = Enumerable.Range(0, times.Length).MaxBy(i => Math.Abs(times[i] - times[0] - i * step));
        int jump = Enumerable.Range(1, times.Length - 1).MaxBy(i => Math.Abs(times[i] - times[i - 1] - step));
        bool gap = Math.Abs(times[jump] - times[jump - 1] - step) > 0.9 * step;
        return gap || Math.Abs(times[worst] - times[0] - worst * step) > step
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
        return (Moment.Parse(cell, table.Format.DayFirst ?? true) ?? Moment.Parse(cell, false))?.ToStartTime()
            ?? StartTime.Elapsed(seconds);
    }

    private static Column ColumnOf(Table table) => table.Has(Time) ? Time : Date;

    /// <summary>A time of day is joined to the date in the column beside it.</summary>
    private static string[] Cells(Table table)
    {
        string[] cells = table.Cells(table.IndexOf(ColumnOf(table)));
        return Moment.Parse(cells[0], true) is { HasDate: false } && table.Has(Time) && table.Has(Date)
            ? [.. table.Cells(table.IndexOf(Date)).Zip(cells, (date, time) =>
                $"{date.Replace(" 00:00:00.000", "", StringComparison.Ordinal)} {time}")]
            : cells;
    }

    private static double[] FromNumbers(Table table, string first)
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
                $"the time '{first}' on line {table.LineOf(0)} may be in seconds, milliseconds or Excel's days. "
                + $"Give {table.Format.Prompt.For("timeUnit")} as s, ms or excel.")
            : 1);
        return [.. values.Select(value => unit == Day ? Math.Round((value - values[0]) * Day, 3) : value * unit)];
    }

    private static double[] FromMoments(Table table, string[] cells)
    {
        bool[] orders = table.Format.DayFirst is { } given ? [given] : [true, false];
        double[][] readings = [.. orders.Select(dayFirst => Elapsed(cells, dayFirst))];
        double[] best = readings.MaxBy(times => times.Length)!;
        if (best.Length < cells.Length)
        {
            throw table.Refusal(
                $"line {table.LineOf(best.Length)} must have a time written like the first, "
                + $"not '{Table.Excerpt(cells[best.Length])}'.");
        }

        int differs = readings.All(times => times.Length == cells.Length)
            ? readings[0].AsSpan().CommonPrefixLength(readings[^1])
            : cells.Length;
        return differs == cells.Length ? best : throw table.Refusal(
            $"the date '{cells[differs]}' on line {table.LineOf(differs)} may have its day or its month first. "
            + $"Give {table.Format.Prompt.For("dates")} as day-first or month-first.");
    }

    // Stops short at the first cell that does not read.
    private static double[] Elapsed(string[] cells, bool dayFirst)
    {
        List<double> times = [];
        Moment? first = Moment.Parse(cells[0], dayFirst);
        double midnights = 0;
        foreach (string cell in cells)
        {
            if (first is not { } start || Moment.Parse(cell, dayFirst) is not { } now
                || (now.HasDate, now.HasZone) != (start.HasDate, start.HasZone))
            {
                break;
            }

            double seconds = (now.Ticks - start.Ticks) / 1e7;
            midnights += !now.HasDate && times.Count > 0 && seconds + midnights < times[^1] - Day / 2 ? Day : 0;
            times.Add(seconds + midnights);
        }

        return [.. times];
    }
}
