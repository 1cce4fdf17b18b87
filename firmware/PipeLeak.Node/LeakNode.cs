using System.Collections;
using PipeLeak.Node.Board;
using PipeLeak.Node.Uplink;
using PipeLeak.Protocol;

namespace PipeLeak.Node;

/// <summary>
/// A node: it surveys on command, and offers its latest record until the host confirms it. A board calls
/// <see cref="Listen"/> once and then <see cref="Step"/> for ever.
/// </summary>
internal sealed class LeakNode : IExchange, IOutbox
{
    private const int ResendAfterMilliseconds = 30_000;

    private readonly ILink _link;
    private readonly SurveyStep _step;
    private readonly string _surveyTopic;
    private readonly string _storedTopic;
    private readonly ArrayList _topics = new(), _messages = new();
    private SurveyCommand? _unconfirmed;

    public LeakNode(string id, IConverter converter, IGpsReceiver gps, ILink link)
    {
        _surveyTopic = Topics.Survey(id);
        _storedTopic = Topics.Stored(id);
        _link = link;
        _step = new SurveyStep(id, converter, gps);
    }

    bool IExchange.Publish(string topic, byte[] message) => _link.Publish(topic, message);

    byte[]? IExchange.Await(string topic, int timeoutMilliseconds) => null;

    void IOutbox.Add(string topic, byte[] message)
    {
        _topics.Add(topic);
        _messages.Add(message);
    }

    public void Listen()
    {
        _link.Subscribe(_surveyTopic);
        _link.Subscribe(_storedTopic);
    }

    /// <summary>Waits for one message and acts on it. If none comes, it sends an unconfirmed record again.</summary>
    public Outcome Step()
    {
        byte[]? message = _link.Receive(ResendAfterMilliseconds, out string topic);
        if (message == null)
        {
            return _unconfirmed == null ? Outcome.Idle : Upload();
        }

        if (topic == _surveyTopic)
        {
            SurveyCommand? survey = SurveyCommand.Decode(message, out _);
            return survey == null ? Outcome.Refused : Survey(survey);
        }

        RecordStored? stored = RecordStored.Decode(message, out _);
        return stored == null ? Outcome.Refused : Confirm(stored);
    }

    private Outcome Survey(SurveyCommand survey)
    {
        if (!_step.Capture(survey))
        {
            return Outcome.OutOfReach;
        }

        _topics.Clear();
        _messages.Clear();
        _step.Compute(survey, new string[0], this, this);
        _unconfirmed = survey;
        return Upload();
    }

    private Outcome Upload()
    {
        for (int index = 0; index < _topics.Count; index++)
        {
            if (!_link.Publish((string)_topics[index]!, (byte[])_messages[index]!))
            {
                return Outcome.UploadFailed;
            }
        }

        return Outcome.Uploaded;
    }

    private Outcome Confirm(RecordStored stored)
    {
        if (_unconfirmed == null || _unconfirmed.StartSecond != stored.StartSecond)
        {
            return Outcome.Idle;
        }

        _unconfirmed = null;
        return Outcome.Confirmed;
    }
}
