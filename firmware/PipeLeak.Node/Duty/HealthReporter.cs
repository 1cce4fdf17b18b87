using PipeLeak.Node.Board;
using PipeLeak.Node.Sensors;
using PipeLeak.Node.Uplink;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Duty;

/// <summary>Publishes health on connecting, after news, periodically in crew mode, and before sleeping.</summary>
internal sealed class HealthReporter
{
    /// <summary>In V. A 3.6 V lithium thionyl chloride cell reads this only near its end, or in hard frost.</summary>
    private const double LowBattery = 3.1;

    private readonly string _topic;
    private readonly NodeBoard _board;
    private readonly NodeState _state;
    private readonly Connection _connection;
    private readonly SensorPanel _panel;
    private SensorReadings _readings = SensorReadings.Unread;
    private int _reportedConnection;
    private long _dueAt;

    public HealthReporter(string id, NodeBoard board, NodeState state, Connection connection)
    {
        _topic = Topics.Health(id);
        _board = board;
        _state = state;
        _connection = connection;
        _panel = new SensorPanel(board.Voltmeter);
    }

    /// <summary>Reads the battery and the static pressure. The sensors must be on.</summary>
    public void Measure()
    {
        _readings = _panel.Read(_state.Agenda.Settings.Calibration);
        _state.Crew.BatteryIsLow |= !double.IsNaN(_readings.Battery) && _readings.Battery < LowBattery;
    }

    /// <summary>Has the next <see cref="Step"/> report.</summary>
    public void Hasten() => _dueAt = 0;

    public void Step()
    {
        bool isNew = _reportedConnection != _connection.Count;
        if (!_connection.IsOpen || (!isNew && _board.Power.UptimeMilliseconds < _dueAt))
        {
            return;
        }

        _reportedConnection = _connection.Count;
        _dueAt = _board.Power.UptimeMilliseconds + (1000 * NodeHealth.CrewInterval);
        if (_state.Crew.IsOn)
        {
            _state.Clock.Read();
            Measure();
        }

        Report();
    }

    /// <summary>Reports at once, with the last readings. This is how a command is acknowledged.</summary>
    public void Report()
    {
        long left = _state.Crew.SecondsLeft;
        Publish(left > 0 ? NodeMode.Crew : NodeMode.Scheduled, left > 0 ? _state.Clock.Now + left : 0);
    }

    public void Publish(NodeMode mode, long until) => _connection.Publish(_topic, new NodeHealth
    {
        Second = _state.Clock.Now,
        HasFix = _state.Clock.HasFix,
        Mode = mode,
        ModeUntil = until,
        NextSurvey = _state.NextOrder is { } order ? order.Start : 0,
        SettingsRevision = _state.Agenda.Settings.Revision,
        Battery = _readings.Battery,
        BatteryIsLow = _state.Crew.BatteryIsLow,
        StaticPressure = _readings.StaticPressure,
        SensorFaults = _readings.Faults | _state.Journal.SensorFaults,
        SignalStrength = _board.Link.SignalStrength,
        LinkFailures = _state.Journal.LinkFailures,
        LastLinkFault = _state.Journal.LastLinkFault,
        Backlog = _state.Backlog.Count,
        RecordsDropped = _state.Journal.RecordsDropped,
        ResetCause = _board.Power.ResetCause,
        Restarts = _state.Journal.Restarts,
        Refused = _state.Journal.Refused,
    }.Encode());
}
