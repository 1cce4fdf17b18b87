using PipeLeak.Node.Board;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Timing;

/// <summary>A u-blox receiver on a serial port. Each RMC sentence names the pulse that came before it.</summary>
internal sealed class GpsReceiver : IGpsReceiver
{
    private const int BytesPerSecond = 960;
    private const int FullLine = BytesPerSecond * 9 / 10;
    private const int MostBytesPerWait = 4 * BytesPerSecond;
    private const int SilenceMilliseconds = 2500;

    /// <summary>After a pause in listening it takes two sentences to trust the time, and three across a jump.</summary>
    private const int MostSentencesPerWait = 3;

    /// <summary>In ms. Some receivers call the pulse's moment 59.99 or 00.03.</summary>
    private const int OnTheSecond = 30;

    private static readonly byte[] AskLeapCount = Ascii("$PUBX,04*37\r\n");

    /// <summary>Turns off every default sentence but RMC, so that none can delay it.</summary>
    private static readonly byte[] Quieten = Ascii(
        "$PUBX,40,GGA,0,0,0,0,0,0*5A\r\n$PUBX,40,GLL,0,0,0,0,0,0*5C\r\n$PUBX,40,GSA,0,0,0,0,0,0*4E\r\n"
        + "$PUBX,40,GSV,0,0,0,0,0,0*59\r\n$PUBX,40,VTG,0,0,0,0,0,0*5E\r\n");

    private readonly IGpsPort _port;
    private readonly NmeaParser _parser = new();
    private readonly SecondCounter _counter = new();
    private readonly byte[] _buffer = new byte[128];
    private int _next, _end;
    private int _bytesThisSecond;
    private long _second;

    public GpsReceiver(IGpsPort port) => _port = port;

    public TimeFault Fault { get; private set; } = TimeFault.ReceiverSilent;

    public long WaitForSecond(out bool hasFix)
    {
        // What came while nobody listened names pulses that are gone.
        int unread = MostBytesPerWait;
        while (ReadSecond(0, ref unread))
        {
        }

        unread = MostBytesPerWait;
        int sentences = 0;
        do
        {
            _second = 0;
            Fault = TimeFault.ReceiverSilent;
            _port.Write(AskLeapCount);
            ReadSecond(SilenceMilliseconds, ref unread);
        }
        while (Fault == TimeFault.TimeJumped && ++sentences < MostSentencesPerWait);

        hasFix = Fault == TimeFault.None;
        return _second;
    }

    private static byte[] Ascii(string text)
    {
        var bytes = new byte[text.Length];
        for (int i = 0; i < bytes.Length; i++)
        {
            bytes[i] = (byte)text[i];
        }

        return bytes;
    }

    /// <summary>Reads to the end of the next sentence that names a second. False if the bytes run out first.</summary>
    private bool ReadSecond(int timeoutMilliseconds, ref int unread)
    {
        while (unread-- > 0 && (_next < _end || Refill(timeoutMilliseconds)))
        {
            _bytesThisSecond++;
            Sentence sentence = _parser.Push(_buffer[_next++]);
            if (sentence == Sentence.LeapCount)
            {
                _counter.TellLeapCount(_parser.LeapCount);
            }
            else if (sentence == Sentence.Time && TakeTime())
            {
                _bytesThisSecond = 0;
                return true;
            }
        }

        return false;
    }

    private bool Refill(int timeoutMilliseconds)
    {
        _next = 0;
        _end = _port.Read(_buffer, timeoutMilliseconds);
        return _end > 0;
    }

    private bool TakeTime()
    {
        if (!_parser.HasTime)
        {
            Fault = TimeFault.NoFix;
            return true;
        }

        int rounded = _parser.Millisecond + OnTheSecond;
        if (_parser.HasFix && rounded % 1000 > 2 * OnTheSecond)
        {
            Fault = TimeFault.BetweenPulses;
            return false;
        }

        int second = rounded / 1000;
        _counter.Name(_parser.Day, second, second == GpsCalendar.SecondsPerDay && _parser.Millisecond / 1000 == second);
        _second = _counter.Second;
        Fault = _counter.Fault;
        if (Fault == TimeFault.TimeJumped || _bytesThisSecond > FullLine)
        {
            // The receiver forgets this when it loses power.
            _port.Write(Quieten);
        }

        if (Fault != TimeFault.TimeJumped)
        {
            Fault = !_parser.HasFix ? TimeFault.NoFix : _bytesThisSecond > FullLine ? TimeFault.LineFull : Fault;
        }

        return true;
    }
}
