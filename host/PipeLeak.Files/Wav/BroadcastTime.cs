using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace PipeLeak.Files.Wav;

/// <summary>When a Broadcast WAV file's first sample was taken, from its bext chunk (EBU Tech 3285).</summary>
/// <param name="Day">The number of the day, if the file has a date.</param>
/// <param name="Seconds">Since that day's midnight.</param>
internal sealed record BroadcastTime(int? Day, double Seconds)
{
    /// <summary>Where the date, the time of day and the time reference lie in the chunk.</summary>
    public const int FieldsStart = 320, FieldsLength = 26;

    private const double DaySeconds = 86_400, Hour = 3600;

    public static BroadcastTime Parse(ReadOnlySpan<byte> fields, uint sampleRate)
    {
        double seconds = (double)BinaryPrimitives.ReadUInt64LittleEndian(fields[18..]) / sampleRate;

        // The standard allows any of several separators.
        string text = string.Concat(Encoding.ASCII.GetString(fields[..18]).Select(c => char.IsDigit(c) ? c : '-'));
        CultureInfo culture = CultureInfo.InvariantCulture;
        if (!DateOnly.TryParseExact(text[..10], "yyyy-MM-dd", culture, DateTimeStyles.None, out DateOnly date))
        {
            return new BroadcastTime(null, seconds);
        }

        // A file may be dated just across midnight from its first sample, which its time of day gives away.
        double late = TimeOnly.TryParseExact(text[10..], "HH-mm-ss", culture, DateTimeStyles.None, out TimeOnly time)
            ? time.ToTimeSpan().TotalSeconds - seconds
            : 0;
        bool isAcross = Math.Abs(Math.Abs(late) - DaySeconds) < Hour;
        return new BroadcastTime(date.DayNumber + (isAcross ? Math.Sign(late) : 0), seconds);
    }

    /// <summary>In s. Without both dates, the nearer way round midnight.</summary>
    public double After(BroadcastTime other) => Day - other.Day is int days
        ? days * DaySeconds + (Seconds - other.Seconds)
        : Math.IEEERemainder(Seconds - other.Seconds, DaySeconds);
}
