using PipeLeak.Node.Board;
using PipeLeak.Node.Storage;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Duty;

/// <summary>
/// Whether to stay awake for a crew: during a booking, and for a while after being woken or last commanded. That
/// while runs on the crystal, so it ends even without GPS.
/// </summary>
internal sealed class CrewMode
{
    /// <summary>The longest stay on a low battery, which is enough for one survey.</summary>
    private const int LowBatteryMinutes = 5;

    private readonly IPower _power;
    private readonly NodeClock _clock;
    private readonly Agenda _agenda;
    private readonly Journal _journal;
    private bool _isStaying;
    private long _lastWanted;

    public CrewMode(IPower power, NodeClock clock, Agenda agenda, Journal journal)
    {
        _power = power;
        _clock = clock;
        _agenda = agenda;
        _journal = journal;
    }

    /// <summary>A low battery shortens a stay and voids bookings.</summary>
    public bool BatteryIsLow { get; set; }

    public bool IsOn => SecondsLeft > 0;

    public long SecondsLeft
    {
        get
        {
            int minutes = _agenda.Settings.CrewMinutes;
            minutes = BatteryIsLow ? Arithmetic.Min(minutes, LowBatteryMinutes) : minutes;
            long stay = _isStaying ? (60 * minutes) - ((_power.UptimeMilliseconds - _lastWanted) / 1000) : 0;
            long booked = Booking is { } booking && _clock.Now >= booking.FromSecond
                ? booking.UntilSecond - _clock.Now
                : 0;
            return stay > booked ? stay : booked;
        }
    }

    /// <summary>The booking that has not yet ended, if it will be honoured.</summary>
    public CrewCommand? Booking => !BatteryIsLow && _clock.Now < _journal.Booking.UntilSecond ? _journal.Booking : null;

    /// <summary>Begins a stay, or begins it anew.</summary>
    public void Stay()
    {
        _isStaying = true;
        _lastWanted = _power.UptimeMilliseconds;
    }

    /// <summary>The broker repeats the retained booking on every connection, and only a new one has effect.</summary>
    public Refusal Book(CrewCommand booking)
    {
        if (booking.FromSecond != _journal.Booking.FromSecond || booking.UntilSecond != _journal.Booking.UntilSecond)
        {
            // An empty booking dismisses the node, unless it is older than the crew's waking it.
            long booted = _clock.Now - (_power.UptimeMilliseconds / 1000);
            _isStaying &= booking.UntilSecond > booking.FromSecond || booking.UntilSecond < booted;
            _journal.Booking = booking;
        }

        return BatteryIsLow && _clock.Now < booking.UntilSecond ? Refusal.LowBattery : Refusal.None;
    }
}
