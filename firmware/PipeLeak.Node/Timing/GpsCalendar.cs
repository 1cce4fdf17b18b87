namespace PipeLeak.Node.Timing;

/// <summary>Dates as days since 1980-01-06, when GPS time began.</summary>
internal static class GpsCalendar
{
    public const int SecondsPerDay = 86_400;
    public const int NoDate = int.MinValue;

    /// <summary>1,024 weeks, after which the broadcast week number starts again.</summary>
    private const int DaysPerEra = 1024 * 7;

    /// <summary>2019-04-07, the second rollover. No node is older, so an earlier date has lost an era.</summary>
    private const int EarliestDay = 2 * DaysPerEra;

    /// <summary>The day of a date with a two-digit year, taken as 1980 to 2079, or <see cref="NoDate"/>.</summary>
    public static int DayOf(int shortYear, int month, int day)
    {
        if (shortYear < 0 || month < 1 || month > 12 || day < 1)
        {
            return NoDate;
        }

        int years = (shortYear + 20) % 100;
        int days = FirstOf(years, month) + day - 1;
        return days < FirstOf(years, month + 1) ? days : NoDate;
    }

    /// <summary>Mends a date that is a multiple of 1,024 weeks early.</summary>
    public static int Unrolled(int day)
    {
        while (day < EarliestDay)
        {
            day += DaysPerEra;
        }

        return day;
    }

    /// <summary>Months count from March here, so that the leap day falls at the end of a year.</summary>
    private static int FirstOf(int yearsSince1980, int month)
    {
        const int March1976ToEpoch = 1406;
        int years = yearsSince1980 + (month < 3 ? 3 : 4), months = (month + 9) % 12;
        return (years * 365) + (years / 4) + (((153 * months) + 2) / 5) - March1976ToEpoch;
    }
}
