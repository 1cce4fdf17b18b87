namespace PipeLeak.Files.Tables;

/// <summary>Reads a column of dates or times of day, and works out in which order its dates are written.</summary>
internal static class DateColumn
{
    private const double Day = StartTime.DaySeconds;

    /// <summary>Seconds from the first row.</summary>
    public static double[] Seconds(Table table, string[] cells)
    {
        DateOrder[] orders = table.Format.Dates is { } given ? [given]
            : Moment.ShowsItsOrder(cells[0]) ? [default]
            : Enum.GetValues<DateOrder>();
        double[][] readings = Array.ConvertAll(orders, order => Elapsed(cells, order));
        double[] best = readings.MaxBy(times => times.Length)!;
        if (best.Length < cells.Length)
        {
            throw table.Refusal(
                $"line {table.LineOf(best.Length)} must have a time written like the first, "
                + $"not '{Table.Excerpt(cells[best.Length])}'.");
        }

        double[][] whole = Array.FindAll(readings, times => times.Length == cells.Length);
        int differs = whole.Min(times => times.AsSpan().CommonPrefixLength(best));
        double[][] likely = differs == cells.Length ? whole : Array.FindAll(whole, RunsThroughMidnight);
        return likely is [var first, ..] && likely.All(first.SequenceEqual) ? first : throw table.Refusal(
            $"the date '{cells[differs]}' on line {table.LineOf(differs)} can be read in more than one order. "
            + $"Give {table.Format.Prompt.For("dates")} as day-first, month-first or year-first.");
    }

    /// <summary>Read in a wrong order, rows that come hourly or faster leap a month or a year at midnight.</summary>
    private static bool RunsThroughMidnight(double[] times)
    {
        double[] steps = [.. times.Zip(times[1..], (before, after) => Math.Abs(after - before)).Order()];
        return steps[steps.Length / 2] <= 3600 && steps[^1] < 27 * Day;
    }

    // Stops short at the first cell that does not read.
    private static double[] Elapsed(string[] cells, DateOrder order)
    {
        List<double> times = [];
        Moment? first = Moment.Parse(cells[0], order);
        double midnights = 0;
        foreach (string cell in cells)
        {
            if (first is not { } start || Moment.Parse(cell, order) is not { } now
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
