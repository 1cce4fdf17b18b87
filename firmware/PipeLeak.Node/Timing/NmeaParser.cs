namespace PipeLeak.Node.Timing;

/// <summary>
/// Reads NMEA 0183 a byte at a time, and allocates nothing as it does. Whatever lies between sentences is skipped.
/// The properties hold what the latest sentence of each kind said.
/// </summary>
internal sealed class NmeaParser
{
    /// <summary>The standard allows 82 bytes, and high-precision receivers send more.</summary>
    private const int MaxLength = 128;
    private const int ChecksumLength = 3;
    private const int Outside = -1, NoNumber = -1;

    /// <summary>The sentence so far, after its '$'.</summary>
    private readonly byte[] _text = new byte[MaxLength];
    private int _length = Outside;

    /// <summary>False while a receiver leaves the date or the time empty, or fills them with nonsense.</summary>
    public bool HasTime { get; private set; }

    public bool HasFix { get; private set; }

    /// <summary>The UTC date as sent, in days since 1980-01-06.</summary>
    public int Day { get; private set; }

    /// <summary>Of the UTC day. From 86,400,000 on it lies in a leap second.</summary>
    public int Millisecond { get; private set; }

    public int LeapCount { get; private set; }

    public Sentence Push(byte next)
    {
        if (next == '$')
        {
            _length = 0;
            return Sentence.None;
        }

        if (_length == Outside || _length == MaxLength || next < ' ' || next > '~')
        {
            _length = Outside;
            return Sentence.None;
        }

        _text[_length++] = next;
        if (_length <= ChecksumLength || _text[_length - ChecksumLength] != '*')
        {
            return Sentence.None;
        }

        Sentence sentence = Read();
        _length = Outside;
        return sentence;
    }

    private static int Hex(byte digit) => digit switch
    {
        >= (byte)'0' and <= (byte)'9' => digit - '0',
        >= (byte)'A' and <= (byte)'F' => digit - 'A' + 10,
        >= (byte)'a' and <= (byte)'f' => digit - 'a' + 10,
        _ => NoNumber,
    };

    private Sentence Read()
    {
        // A 'P' starts a maker's own sentence, such as Garmin's PGRMC.
        if (_text[0] != 'P' && Has(2, "RMC,") && IsIntact())
        {
            ReadTime();
            return Sentence.Time;
        }

        int count = Has(0, "PUBX,04,") && IsIntact() ? TwoDigits(Field(6)) : NoNumber;
        if (count == NoNumber)
        {
            return Sentence.None;
        }

        LeapCount = count;
        return Sentence.LeapCount;
    }

    private bool IsIntact()
    {
        int sum = 0;
        for (int i = 0; i < _length - ChecksumLength; i++)
        {
            sum ^= _text[i];
        }

        return Hex(_text[_length - 2]) == sum >> 4 && Hex(_text[_length - 1]) == (sum & 0xF);
    }

    private void ReadTime()
    {
        int date = Field(9), mode = Field(12);
        Day = GpsCalendar.DayOf(TwoDigits(date + 4), TwoDigits(date + 2), TwoDigits(date));
        Millisecond = TimeOfDay(Field(1));
        HasTime = Day != GpsCalendar.NoDate && Millisecond != NoNumber;

        // These modes are dead reckoning, manual, simulated and none: no satellite stands behind their time.
        bool unfounded = Has(mode, "E") || Has(mode, "M") || Has(mode, "S") || Has(mode, "N");
        HasFix = HasTime && Has(Field(2), "A") && !unfounded;
    }

    private int TimeOfDay(int at)
    {
        int hour = TwoDigits(at), minute = TwoDigits(at + 2), second = TwoDigits(at + 4);
        int lastSecond = hour == 23 && minute == 59 ? 60 : 59;
        if (hour is < 0 or > 23 || minute is < 0 or > 59 || second < 0 || second > lastSecond)
        {
            return NoNumber;
        }

        int time = ((((hour * 60) + minute) * 60) + second) * 1000;
        for (int i = at + 7, weight = 100; Has(at + 6, ".") && Digit(i) != NoNumber; i++, weight /= 10)
        {
            time += weight * Digit(i);
        }

        return time;
    }

    /// <summary>Where a field starts, or the sentence's end if it has fewer. The address is field 0.</summary>
    private int Field(int index)
    {
        int at = 0;
        while (index > 0 && at < _length)
        {
            index -= _text[at++] == ',' ? 1 : 0;
        }

        return at;
    }

    private bool Has(int at, string text)
    {
        for (int i = 0; i < text.Length; i++)
        {
            if (at + i >= _length || _text[at + i] != text[i])
            {
                return false;
            }
        }

        return true;
    }

    private int Digit(int at) =>
        at < _length - ChecksumLength && _text[at] >= '0' && _text[at] <= '9' ? _text[at] - '0' : NoNumber;

    private int TwoDigits(int at) =>
        Digit(at) == NoNumber || Digit(at + 1) == NoNumber ? NoNumber : (10 * Digit(at)) + Digit(at + 1);
}
