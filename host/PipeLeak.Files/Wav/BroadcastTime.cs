using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace PipeLeak.Files.Wav;

/// <summary>Reads when a Broadcast WAV file starts from its bext chunk (EBU Tech 3285).</summary>
internal static class BroadcastTime
{
    /// <summary>Where the date, the time of day and the time reference lie in the chunk.</summary>
    public const int FieldsStart = 320, FieldsLength = 26;

    private const double Hour = 3600;

    public static StartTime Parse(ReadOnlySpan<byte> fields, uint sampleRate)
    {
        double seconds = (double)BinaryPrimitives.ReadUInt64LittleEndian(fields[18..]) / sampleRate;

        // The standard allows any of several separators.
        string text = string.Concat(Encoding.ASCII.GetString(fields[..18]).Select(c => char.IsDigit(c) ? c : '-'));
        CultureInfo culture = CultureInfo.InvariantCulture;
        if (!DateOnly.TryParseExact(text[..10], "yyyy-MM-dd", culture, DateTimeStyles.None, out DateOnly date))
        {
            return new StartTime(null, seconds);
        }

        // A file may be dated just across midnight from its first sample, which its time of day gives away.
        double late = TimeOnly.TryParseExact(text[10..], "HH-mm-ss", culture, DateTimeStyles.None, out TimeOnly time)
            ? time.ToTimeSpan().TotalSeconds - seconds
            : 0;
        bool isAcross = Math.Abs(Math.Abs(late) - StartTime.DaySeconds) < Hour;
        return new StartTime(date.DayNumber + (isAcross ? Math.Sign(late) : 0), seconds);
    }
}
