using PipeLeak.Node.Board;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Timing;

/// <summary>Starts a capture within the second before a given one, and checks the time again after it.</summary>
internal sealed class StartCue
{
    private const int LongestWaitSeconds = 3600;

    /// <summary>A capture overruns by a second or so, and the receiver is trusted again a second later.</summary>
    private const int LongestOverrunSeconds = 2;

    private readonly IGpsReceiver _gps;
    private TimeFault _before;

    public StartCue(IGpsReceiver gps) => _gps = gps;

    /// <summary>Returns when the next pulse is the start. False if that has passed or is over an hour away.</summary>
    public bool Await(long startSecond)
    {
        long cue = startSecond - 1, second;
        int waits = 0;
        do
        {
            second = _gps.WaitForSecond(out _);
        }
        while (second < cue && cue - second <= LongestWaitSeconds - waits++);

        _before = _gps.Fault;
        return second == cue;
    }

    /// <summary>Call it straight after a capture whose last pulse was of this second.</summary>
    public TimeFault Confirm(long lastSecond)
    {
        long overrun = _gps.WaitForSecond(out _) - lastSecond;
        TimeFault fault = _before != TimeFault.None ? _before : _gps.Fault;

        // A receiver whose time jumped meanwhile was wrong before or is wrong now.
        return fault == TimeFault.None && overrun is < 0 or > LongestOverrunSeconds ? TimeFault.TimeJumped : fault;
    }
}
