using PipeLeak.Node.Board;
using PipeLeak.Node.Storage;

namespace PipeLeak.Node.Duty;

/// <summary>
/// The GPS second, well enough to plan by: from the receiver, and between readings from the crystal. It also measures
/// the sleep clock, an RC oscillator, against GPS, so that the node can wake early by a small margin.
/// </summary>
internal sealed class NodeClock
{
    /// <summary>The share by which a sleep may overrun, before and after its clock is measured. Estimates.</summary>
    private const double UnmeasuredMargin = 0.08, MeasuredMargin = 0.02;

    /// <summary>In seconds. A shorter sleep is timed too coarsely to measure.</summary>
    private const int ShortestMeasuredSleep = 900;

    /// <summary>A rate beyond these is a wrong date or a sleep cut short, and not the oscillator.</summary>
    private const double LowestRate = 0.85, HighestRate = 1.15;

    private readonly IGpsReceiver _gps;
    private readonly IPower _power;
    private readonly Journal _journal;
    private bool _canMeasure;
    private bool _hadFix;

    /// <summary>The GPS time of this boot, in milliseconds.</summary>
    private long _bootTime;

    public NodeClock(IGpsReceiver gps, IPower power, Journal journal, bool sleptInFull)
    {
        _gps = gps;
        _power = power;
        _journal = journal;
        _canMeasure = sleptInFull && journal.SleptWithFix && journal.SleepAsked >= ShortestMeasuredSleep;
        _bootTime = 1000 * (journal.SleptAt + (sleptInFull ? (long)(journal.SleepAsked * Rate) : 0));
    }

    public long Now => (_bootTime + _power.UptimeMilliseconds) / 1000;

    public bool HasFix { get; private set; }

    private double Rate => _journal.KnowsSleepRate ? _journal.SleepRate : 1;

    /// <summary>Takes the next second from the receiver.</summary>
    public void Read()
    {
        long second = _gps.WaitForSecond(out bool hasFix);
        HasFix = hasFix;

        // Without a fix, a receiver that has kept time beats the sleep clock. One that has not is years behind.
        if (hasFix || (!_hadFix && second > _journal.SleptAt))
        {
            _bootTime = (1000 * second) + 500 - _power.UptimeMilliseconds;
        }

        _hadFix |= hasFix;
        if (hasFix && _canMeasure)
        {
            double rate = ((_bootTime / 1000.0) - _journal.SleptAt) / _journal.SleepAsked;
            _journal.SleepRate = rate is > LowestRate and < HighestRate ? (float)rate : _journal.SleepRate;
            _canMeasure = false;
        }
    }

    /// <summary>The longest sleep, in true seconds, that is sure to end before a GPS second.</summary>
    public long SafeSleepBefore(long second) =>
        (long)((second - Now) * (1 - (_journal.KnowsSleepRate ? MeasuredMargin : UnmeasuredMargin)));

    /// <summary>Notes in the journal a sleep of so many true seconds, and gives it in the sleep clock's.</summary>
    public int BeginSleep(int seconds)
    {
        _journal.SleptAt = Now;
        _journal.SleptWithFix = _hadFix;
        _journal.SleepAsked = (int)(seconds / Rate) + 1;
        return _journal.SleepAsked;
    }
}
