using PipeLeak.Node.Uplink;

namespace PipeLeak.Node.Duty;

/// <summary>
/// How long a node may sleep. It undershoots an appointment by the sleep clock's margin, so after a long sleep it
/// wakes well ahead, reads GPS, and naps the rest with the radio off.
/// </summary>
internal static class SleepPlan
{
    /// <summary>Seconds to be awake before an appointment, for the boot and the fix.</summary>
    public const int Lead = 30;

    /// <summary>In seconds. A shorter sleep saves less than its boot and its fix cost.</summary>
    public const int Shortest = 30;

    /// <summary>Seconds from a contact that failed to the next. It doubles, up to the check-in interval.</summary>
    private const int FirstRetry = 900;

    /// <summary>The GPS second of the next survey or booking, or the last that there is.</summary>
    public static long Appointment(NodeState state) => Arithmetic.Min(
        state.NextOrder is { } order ? order.Start : uint.MaxValue,
        state.Crew.Booking is { } booking ? booking.FromSecond : uint.MaxValue);

    /// <summary>The true seconds that the node can sleep without missing its appointment.</summary>
    public static long Spare(NodeState state) => state.Clock.SafeSleepBefore(Appointment(state) - Lead);

    public static bool MustStayUp(NodeState state) => Spare(state) < Shortest;

    /// <summary>Seconds from one contact with the broker to the next: sooner after one that failed.</summary>
    public static int ContactInterval(NodeState state)
    {
        int checkIn = 60 * state.Agenda.Settings.CheckInMinutes, failures = state.Journal.FailedWakes;
        return failures == 0 ? checkIn : BackOff.After(failures, FirstRetry, checkIn);
    }
}
