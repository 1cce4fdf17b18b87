namespace PipeLeak.Files;

/// <summary>When a file says that its first sample was taken.</summary>
/// <param name="Day">The number of the day, if the file has a date.</param>
/// <param name="Seconds">Since that day's midnight.</param>
internal sealed record StartTime(int? Day, double Seconds)
{
    public const double DaySeconds = 86_400;

    /// <summary>Whether it counts from the recorder's own zero, and so cannot be set against a time of day.</summary>
    public bool IsElapsed { get; private init; }

    public static StartTime Elapsed(double seconds) => new(0, seconds) { IsElapsed = true };

    /// <summary>In s. Without both dates, the nearer way round midnight.</summary>
    public double After(StartTime other) => Day - other.Day is int days
        ? days * DaySeconds + (Seconds - other.Seconds)
        : Math.IEEERemainder(Seconds - other.Seconds, DaySeconds);
}
