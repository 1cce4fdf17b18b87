using System.Threading;
using nanoFramework.Runtime.Native;
using PipeLeak.Node.Board;

namespace PipeLeak.Node.Esp32;

/// <summary>
/// A thread that reboots the board, since stock firmware offers managed code no hardware watchdog. It catches a
/// managed loop or wait that never ends, but not a hang in native code, which stops this thread too.
/// </summary>
internal sealed class ThreadWatchdog : IWatchdog
{
    private const int SecondsToFirstFeed = 120;

    private Deadline _deadline = new(SecondsToFirstFeed * 1000L);

    public ThreadWatchdog() => new Thread(Watch) { Priority = ThreadPriority.Highest }.Start();

    public void Feed(int seconds) => _deadline = new Deadline(seconds * 1000L);

    private void Watch()
    {
        while (!_deadline.HasPassed)
        {
            Thread.Sleep(1000);
        }

        try
        {
            CrashNote.Leave("The watchdog was not fed.");
        }
        finally
        {
            Power.RebootDevice();
        }
    }
}
