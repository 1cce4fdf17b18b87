using PipeLeak.Protocol;

namespace PipeLeak.Node.Timing;

/// <summary>
/// Turns a receiver's UTC into GPS seconds. It adds back the receiver's own leap count, which gives GPS time even
/// while that count is stale. From then on it counts, so a leap second is a second like any other. When the UTC
/// jumps it starts again.
/// </summary>
internal sealed class SecondCounter
{
    /// <summary>GPS time less UTC since 2017. It serves only for guesses.</summary>
    private const int UsualLeapCount = 18;

    private int _leapCount = UsualLeapCount;
    private long _utc;
    private bool _inLeapSecond;
    private bool _toldLeapCount;

    /// <summary>The GPS second last named. It is a guess unless there is no <see cref="Fault"/>.</summary>
    public long Second { get; private set; }

    public TimeFault Fault { get; private set; } = TimeFault.ReceiverSilent;

    public void TellLeapCount(int count)
    {
        // During a leap second the count could be the old one or the new.
        if (!_inLeapSecond)
        {
            _leapCount = count;
            _toldLeapCount = true;
        }
    }

    /// <summary>Takes the next second that the receiver names. Second 86,400 of a day is a leap second.</summary>
    public void Name(int day, int secondOfDay, bool isLeapSecond)
    {
        long utc = ((long)GpsCalendar.Unrolled(day) * GpsCalendar.SecondsPerDay) + secondOfDay;
        bool follows = utc == (_inLeapSecond ? _utc : _utc + 1);
        if (follows && Fault == TimeFault.None)
        {
            Second++;
        }
        else
        {
            Second = utc + _leapCount;
            Fault = !follows ? TimeFault.TimeJumped : _toldLeapCount ? TimeFault.None : TimeFault.LeapCountUnknown;
        }

        _toldLeapCount = false;
        _utc = utc;
        _inLeapSecond = isLeapSecond;
    }
}
