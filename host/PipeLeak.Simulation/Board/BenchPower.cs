using System.Diagnostics;
using PipeLeak.Node.Board;
using PipeLeak.Protocol;

namespace PipeLeak.Simulation.Board;

/// <summary>
/// A board on a bench, which talks to a real broker: its waits for the link take real time, those for GPS none, and
/// someone wakes it as soon as it sleeps. It has no watchdog, and nobody types at its console.
/// </summary>
internal sealed class BenchPower(VirtualClock clock, CancellationToken stopping) : IPower, IWatchdog, IConsole
{
    /// <summary>In s before an order's start: enough for the receiver to be trusted again after a jump.</summary>
    public const double Notice = 12;

    private readonly Stopwatch _realTime = Stopwatch.StartNew();
    private double _bootTime = clock.Now;

    public ResetCause ResetCause { get; private set; }

    public long UptimeMilliseconds => _realTime.ElapsedMilliseconds + (long)(1000 * (clock.Now - _bootTime));

    /// <summary>The GPS second at which a message orders a survey or a capture, or null if it is no order.</summary>
    public static long? StartOf(byte[] message) =>
        SurveyCommand.Decode(message, out _)?.StartSecond ?? PressureCommand.Decode(message, out _)?.StartSecond;

    /// <summary>Moves GPS time to just before a moment, and leaves the uptime as it is.</summary>
    public void Approach(double time)
    {
        _bootTime += time - Notice - clock.Now;
        clock.Now = time - Notice;
    }

    public void SwitchSensors(bool on)
    {
    }

    public void Pause(int milliseconds)
    {
        stopping.WaitHandle.WaitOne(milliseconds);
        stopping.ThrowIfCancellationRequested();
    }

    public void Sleep(int seconds)
    {
        ResetCause = ResetCause.Switch;
        _bootTime = clock.Now;
        _realTime.Restart();
    }

    public void Feed(int seconds) => stopping.ThrowIfCancellationRequested();

    public string? ReadLine(int timeoutMilliseconds) => null;

    public void WriteLine(string line)
    {
    }
}
