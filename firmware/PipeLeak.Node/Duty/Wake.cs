using PipeLeak.Node.Board;
using PipeLeak.Node.Setup;
using PipeLeak.Node.Storage;
using PipeLeak.Node.Uplink;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Duty;

/// <summary>A set-up node's work from boot to sleep: get the time, survey what is due, and talk to the host.</summary>
internal sealed class Wake
{
    /// <summary>In seconds: above a connection with all its subscriptions, and above the slowest computation.</summary>
    public const int TurnLimit = 240, SurveyLimit = 1200;

    /// <summary>In seconds: how long a fix may take, and how long before its start a survey has the node.</summary>
    private const int FixPatience = 120, SurveyLead = 20;

    /// <summary>The silence after which the host has no more to say, or will not confirm.</summary>
    private const int QuietMilliseconds = 3000, ConfirmMilliseconds = 20_000;

    /// <summary>However much there is to say or to hear, a contact outside crew mode ends after this.</summary>
    private const int ContactMilliseconds = 600_000;
    private const int TurnMilliseconds = 1000, MostLinkFailures = 3;

    private readonly NodeBoard _board;
    private readonly SetupConsole _console;
    private readonly NodeState _state;
    private readonly Connection _connection;
    private readonly CommandDesk _desk;
    private readonly Uploader _uploader;
    private readonly HealthReporter _health;
    private readonly Recorder _recorder;
    private bool _sensorsAreOn, _wantsContact, _hadContact;
    private long _contactBegan, _lastActivity;
    private int _failuresBefore;

    public Wake(NodeBoard board, Journal journal, Provisioning setup, SetupConsole console)
    {
        _board = board;
        _console = console;
        _state = new NodeState(board, journal);
        _connection = new Connection(board.Link, board.Power, setup, journal);
        _connection.Follow(_state.Agenda.Settings.Partners);
        _desk = new CommandDesk(setup.Id, _state, _connection);
        _uploader = new Uploader(setup.Id, _state.Backlog, _connection, board.Power);
        _health = new HealthReporter(setup.Id, board, _state, _connection);
        _recorder = new Recorder(setup.Id, board, _state, _connection);
    }

    private Journal Journal => _state.Journal;

    private long Uptime => _board.Power.UptimeMilliseconds;

    /// <summary>Works until nothing is left to do, and returns how long to sleep, by the sleep clock.</summary>
    public int Run(bool forCrew)
    {
        SwitchSensors(true);
        _state.Clock.Read();
        _health.Measure();
        if (forCrew)
        {
            _state.Crew.Stay();
        }
        else
        {
            AwaitFix(SleepPlan.Appointment(_state) - SurveyLead);
        }

        PlanContact();
        while (!_console.HasSaved
            && (_state.Crew.IsOn || _wantsContact || SleepPlan.MustStayUp(_state)))
        {
            _board.Watchdog.Feed(TurnLimit);
            if (_state.NextOrder is { } order && order.Start - _state.Clock.Now <= SurveyLead)
            {
                Carry(order);
            }
            else
            {
                Turn();
            }
        }

        return Finish();
    }

    private void SwitchSensors(bool on)
    {
        if (on != _sensorsAreOn)
        {
            _board.Power.SwitchSensors(on);
            _sensorsAreOn = on;
        }
    }

    private void AwaitFix(long latestSecond)
    {
        long deadline = Uptime + (1000 * FixPatience);
        bool hasFix = false;
        while (!hasFix && Uptime < deadline && _state.Clock.Now < latestSecond)
        {
            _board.Watchdog.Feed(TurnLimit);
            _state.Clock.Read();
            hasFix = _state.Clock.HasFix;
        }
    }

    /// <summary>The radio stays off if the node woke only to read the time, or is about to survey.</summary>
    private void PlanContact()
    {
        if (Journal.RestartsInARow > 0)
        {
            // The radio is the likeliest cause of a hang or a brown-out, so this counts as a contact that failed.
            Journal.FailedWakes++;
            Journal.NextContact = _state.Clock.Now + SleepPlan.ContactInterval(_state);
            return;
        }

        long wait = Journal.NextContact - _state.Clock.Now;
        bool isDue = wait < SleepPlan.Shortest || wait > SleepPlan.ContactInterval(_state) || !_state.Clock.HasFix;
        if (isDue && !SleepPlan.MustStayUp(_state))
        {
            BeginContact();
        }
    }

    private void BeginContact()
    {
        _wantsContact = _hadContact = true;
        _contactBegan = _lastActivity = Uptime;
        _failuresBefore = _connection.Failures;
    }

    private void Carry(Order order)
    {
        _state.Agenda.Begin(order);
        SwitchSensors(true);
        AwaitFix(order.Start - (SurveyLead / 2));
        _board.Watchdog.Feed(SurveyLimit);
        Refusal refusal = _recorder.Capture(order) ? Keep(order) : Refusal.NoTime;
        if (refusal != Refusal.None)
        {
            Journal.Refuse(order.Kind, order.Start, refusal);
        }

        Journal.Save();
        _health.Hasten();
        BeginContact();
    }

    private Refusal Keep(Order order)
    {
        _health.Measure();
        SwitchSensors(_state.Crew.IsOn || SleepPlan.MustStayUp(_state));
        return _recorder.Keep(order) ? Refusal.None : Refusal.NotSaved;
    }

    /// <summary>Hears one message, or else sends one, or else waits a moment.</summary>
    private void Turn()
    {
        bool forCrew = _state.Crew.IsOn;
        SwitchSensors(forCrew || SleepPlan.MustStayUp(_state));
        if (forCrew != Journal.IsInCrewMode)
        {
            Journal.IsInCrewMode = forCrew;
            Journal.Save();
            _health.Hasten();
        }

        if (forCrew)
        {
            BeginContact();
            if (_console.Poll(0))
            {
                _state.Crew.Stay();
            }
        }

        int connections = _connection.Count;
        bool isOpen = _wantsContact && _connection.Open(), hasWork = isOpen && _uploader.HasWork;
        _health.Step();
        byte[]? message = _connection.Receive(hasWork ? 0 : TurnMilliseconds, out string topic);
        if (message != null && _desk.Accept(topic, message))
        {
            _health.Report();
        }
        else if (hasWork)
        {
            _uploader.Step();
        }

        _lastActivity = message != null || hasWork || connections != _connection.Count ? Uptime : _lastActivity;
        _wantsContact &= !ContactIsOver();
    }

    private bool ContactIsOver() =>
        Uptime - _contactBegan > ContactMilliseconds
        || (_connection.IsOpen
            ? Uptime - _lastActivity >= (_state.Backlog.Count > 0 ? ConfirmMilliseconds : QuietMilliseconds)
            : _connection.Failures - _failuresBefore >= MostLinkFailures);

    private int Finish()
    {
        _board.Watchdog.Feed(TurnLimit);
        if (_hadContact)
        {
            Journal.FailedWakes = _connection.IsOpen && _state.Backlog.Count == 0 ? 0 : Journal.FailedWakes + 1;
            Journal.NextContact = _state.Clock.Now + SleepPlan.ContactInterval(_state);
        }

        long now = _state.Clock.Now;
        if (_connection.IsOpen)
        {
            _health.Publish(NodeMode.Asleep, Arithmetic.Min(SleepPlan.Appointment(_state), Journal.NextContact));
        }

        // A new set-up takes a reboot, after which the crew will want to see the node connect.
        Journal.IsInCrewMode = _console.HasSaved;
        long seconds = _console.HasSaved ? 0 : Arithmetic.Min(SleepPlan.Spare(_state), Journal.NextContact - now);
        return _state.Clock.BeginSleep(seconds > 0 ? (int)seconds : 0);
    }
}
