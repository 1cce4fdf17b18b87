using PipeLeak.Node.Storage;
using PipeLeak.Node.Uplink;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Duty;

/// <summary>Acts on the host's messages. Each is in flash, or noted as refused, before the next is read.</summary>
internal sealed class CommandDesk
{
    private readonly string _id;
    private readonly NodeState _state;
    private readonly Connection _connection;

    public CommandDesk(string id, NodeState state, Connection connection)
    {
        _id = id;
        _state = state;
        _connection = connection;
    }

    private Journal Journal => _state.Journal;

    /// <summary>False if the message was not for the desk, as a partner's late probe is not.</summary>
    public bool Accept(string topic, byte[] message)
    {
        if (Topics.NodeOf(topic) != _id)
        {
            return false;
        }

        if (message.Length == 0)
        {
            return true; // This is how MQTT clears a retained message.
        }

        if (topic == Topics.Survey(_id))
        {
            SurveyCommand? survey = SurveyCommand.Decode(message, out Refusal refusal);
            Note(
                MessageKind.Survey, survey == null ? 0 : survey.StartSecond,
                survey == null ? refusal : Take(new Order(survey)));
        }
        else if (topic == Topics.Capture(_id))
        {
            PressureCommand? capture = PressureCommand.Decode(message, out Refusal refusal);
            Note(
                MessageKind.Capture, capture == null ? 0 : capture.StartSecond,
                capture == null ? refusal : Take(new Order(capture)));
        }
        else if (topic == Topics.Settings(_id))
        {
            NodeSettings? settings = NodeSettings.Decode(message, out Refusal refusal);
            Note(
                MessageKind.Settings, settings == null ? 0 : settings.Revision,
                settings == null ? refusal : Adopt(settings));
        }
        else if (topic == Topics.Crew(_id))
        {
            CrewCommand? booking = CrewCommand.Decode(message, out Refusal refusal);
            Note(
                MessageKind.Crew, booking == null ? 0 : booking.FromSecond,
                booking == null ? refusal : _state.Crew.Book(booking));
        }
        else if (topic == Topics.Stored(_id))
        {
            Release(message);
        }

        return true;
    }

    private Refusal Take(Order order)
    {
        if (order.Capture != null && (!_state.Crew.IsOn || _state.Agenda.Settings.Calibration.PressureSpan <= 0))
        {
            return Refusal.CannotCapture;
        }

        if (_state.Crew.IsOn)
        {
            _state.Clock.Read();
            _state.Crew.Stay();
        }

        return _state.Agenda.Take(order, _state.Clock);
    }

    private Refusal Adopt(NodeSettings settings)
    {
        foreach (string partner in settings.Partners)
        {
            if (partner == _id)
            {
                return Refusal.BadSettings;
            }
        }

        if (!_state.Agenda.Adopt(settings))
        {
            return Refusal.NotSaved;
        }

        _connection.Follow(settings.Partners);
        return Refusal.None;
    }

    private void Release(byte[] message)
    {
        if (RecordStored.Decode(message, out Refusal refusal) is { } stored)
        {
            _state.Backlog.Release(stored.StartSecond);
        }

        Note(MessageKind.Stored, 0, refusal);
    }

    private void Note(MessageKind kind, long subject, Refusal refusal)
    {
        if (refusal != Refusal.None)
        {
            Journal.Refuse(kind, subject, refusal);
        }

        if (!Journal.Save() && kind is MessageKind.Survey or MessageKind.Capture or MessageKind.Crew)
        {
            Journal.Refuse(kind, subject, Refusal.NotSaved);
        }
    }
}
