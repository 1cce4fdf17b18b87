using PipeLeak.Node.Board;
using PipeLeak.Node.Sensors;
using PipeLeak.Node.Uplink;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Duty;

/// <summary>Carries out an order in two halves, so that the sensors can be off while it computes.</summary>
internal sealed class Recorder
{
    private readonly NodeState _state;
    private readonly IExchange _exchange;
    private readonly SensorPanel _panel;
    private readonly SurveyStep _survey;
    private readonly PressureStep _pressure;
    private PressureHeader? _captured;

    public Recorder(string id, NodeBoard board, NodeState state, IExchange exchange)
    {
        _state = state;
        _exchange = exchange;
        _panel = new SensorPanel(board.Voltmeter);
        _survey = new SurveyStep(id, board.Converter, board.Gps);
        _pressure = new PressureStep(id, board.Converter, board.Gps, _panel, _survey.Buffer);
    }

    private NodeSettings Settings => _state.Agenda.Settings;

    /// <summary>Waits for the start and records. False if the receiver never named the start.</summary>
    public bool Capture(Order order)
    {
        if (order.Survey is { } survey)
        {
            _survey.Sensors = _panel.Read(Settings.Calibration);
            return _survey.Capture(survey);
        }

        _captured = _pressure.Capture(order.Capture!, Settings.Calibration);
        return _captured != null;
    }

    /// <summary>Computes the messages into the backlog. False if flash would not take them.</summary>
    public bool Keep(Order order)
    {
        _state.Backlog.Open(order.Start);
        if (order.Survey is { } survey)
        {
            _survey.Compute(survey, Settings.Partners, _exchange, _state.Backlog);
            _state.Journal.SensorFaults = _survey.Sensors.Faults;
        }
        else
        {
            _pressure.Compute(_captured!, _state.Backlog);
        }

        return _state.Backlog.Close();
    }
}
