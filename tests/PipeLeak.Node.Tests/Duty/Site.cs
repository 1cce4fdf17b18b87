using PipeLeak.Node.Board;
using PipeLeak.Node.Setup;
using PipeLeak.Node.Storage;
using PipeLeak.Protocol;
using PipeLeak.Simulation.Board;

namespace PipeLeak.Node.Tests.Duty;

/// <summary>
/// The whole firmware on a valve, in virtual time: it boots, sleeps on a clock that drifts, and is bitten by its
/// watchdog. Times are seconds after <see cref="Midnight"/>.
/// </summary>
internal sealed class Site : IPower, IWatchdog, IConsole
{
    public const string Id = "valve-7";
    public const int Hour = 3600, Day = 86_400;

    /// <summary>A GPS midnight.</summary>
    public const long Midnight = 16_800L * Day;

    private readonly SensorSignal _silence = new([0], 500, Midnight);
    private VirtualClock _clock = new(new BoardTraits()) { Now = 0 };
    private double _bootTime, _wakesAt, _bitesAt = double.PositiveInfinity;

    public Site(NodeSettings? settings = null, bool isSetUp = true)
    {
        Host = new ScriptedHost(this);
        if (isSetUp)
        {
            new FlashCell(Flash, Provisioning.CellName).Save(new Provisioning { Id = Id }.Encode());
        }

        if (settings is not null)
        {
            Host.Retain(Topics.Settings(Id), settings.Encode());
        }
    }

    public ScriptedHost Host { get; }

    public VirtualFlash Flash { get; } = new();

    public BoardTraits Traits { get; set; } = new();

    /// <summary>True seconds in a second of the sleep clock, against time.</summary>
    public Func<double, double> SleepRate { get; set; } = _ => 1;

    public Queue<string> Typed { get; } = [];

    public List<string> Printed { get; } = [];

    public List<ResetCause> Boots { get; } = [];

    public double AwakeSeconds { get; private set; }

    public double Now => _clock.Now;

    public ResetCause ResetCause { get; private set; }

    public long UptimeMilliseconds => (long)(1000 * (Now - _bootTime));

    /// <summary>One-second records at 02:00, and a minute of crew mode.</summary>
    public static NodeSettings Nightly(int surveys = 1) => new()
    {
        Revision = 7,
        SurveysPerNight = surveys,
        FirstSurvey = 2 * Hour,
        Duration = 1,
        Band = new Band(20, 400),
        CrewMinutes = 1,
    };

    /// <summary>Runs every wake that begins before a time.</summary>
    public Site RunUntil(double time)
    {
        while (_wakesAt < time)
        {
            Boot();
        }

        _clock.Now = Math.Max(Now, time);
        return this;
    }

    public void CloseSwitch() => (_wakesAt, ResetCause) = (Now, ResetCause.Switch);

    public void SwitchSensors(bool on)
    {
    }

    public void Pause(int milliseconds)
    {
        _clock.Now += milliseconds / 1000.0;
        Watch();
    }

    public void Sleep(int seconds)
    {
        Watch();
        Assert.False(Host.IsConnected, "The radio must be off before a sleep.");
        Assert.InRange(seconds, 1, 1.2 * Day);
        (_wakesAt, ResetCause) = (Now + (seconds * SleepRate(Now)), ResetCause.Timer);
    }

    public void Feed(int seconds)
    {
        Watch();
        _bitesAt = Now + seconds;
    }

    public string? ReadLine(int timeoutMilliseconds)
    {
        Pause(Typed.Count == 0 ? timeoutMilliseconds : 0);
        return Typed.TryDequeue(out string? line) ? line : null;
    }

    public void WriteLine(string line) => Printed.Add(line);

    private void Watch()
    {
        if (Now > _bitesAt)
        {
            _clock.Now = _bitesAt;
            throw new RebootException(ResetCause.Watchdog);
        }
    }

    private void Boot()
    {
        var board = new VirtualBoard(_silence, Traits);
        _clock = board.Clock;
        _clock.Now = _bootTime = _wakesAt;
        _bitesAt = double.PositiveInfinity;
        Boots.Add(ResetCause);
        try
        {
            LeakNode.Run(new NodeBoard(board, board, board.Voltmeter, Host, Flash, this, this, this));
        }
        catch (RebootException reboot)
        {
            Host.Disconnect();
            (_wakesAt, ResetCause) = (Now + 1, reboot.Cause);
        }

        AwakeSeconds += Now - _bootTime;
    }
}
