using System.Threading;
using nanoFramework.Hardware.Esp32;

namespace PipeLeak.Node.Esp32;

/// <summary>A moment on the clock that counts from boot. Unlike the date, nothing ever sets that clock.</summary>
internal sealed class Deadline
{
    private const int TickMilliseconds = 10;

    private readonly long _end;

    public Deadline(long milliseconds) => _end = Now + milliseconds;

    /// <summary>Milliseconds since boot.</summary>
    public static long Now => (long)(HighResTimer.GetCurrent() / 1000);

    public bool HasPassed => Now >= _end;

    /// <summary>Sleeps for one tick of the runtime. False, at once, if the moment has passed.</summary>
    public bool Tick()
    {
        if (HasPassed)
        {
            return false;
        }

        Thread.Sleep(TickMilliseconds);
        return true;
    }
}
