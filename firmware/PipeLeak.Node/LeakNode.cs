using PipeLeak.Node.Board;
using PipeLeak.Protocol;

namespace PipeLeak.Node;

/// <summary>
/// A node: it surveys on command, and offers its latest record until the host confirms it. A board calls
/// <see cref="Listen"/> once and then <see cref="Step"/> for ever.
/// </summary>
internal sealed class LeakNode
{
    private const int ResendAfterMilliseconds = 30_000;
    private const int LongestWaitSeconds = 3600;

    /// <summary>A capture overruns its record by a second or so, and the next message takes up to one more.</summary>
    private const int LongestOverrunSeconds = 2;

    private readonly IConverter _converter;
    private readonly IGpsReceiver _gps;
    private readonly ILink _link;
    private readonly RecordBuilder _record;
    private readonly string _surveyTopic;
    private readonly string _storedTopic;
    private readonly string _blockTopic;
    private RecordHeader? _unconfirmed;

    public LeakNode(string id, IConverter converter, IGpsReceiver gps, ILink link)
    {
        _surveyTopic = Topics.Survey(id);
        _storedTopic = Topics.Stored(id);
        _blockTopic = Topics.Block(id);
        _converter = converter;
        _gps = gps;
        _link = link;
        _record = new RecordBuilder(id);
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
            return _unconfirmed == null ? Outcome.Idle : Upload(_unconfirmed);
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
        // Once the second before the start has been named, the next pulse is the start.
        long cue = survey.StartSecond - 1;
        long second;
        bool fixBefore;
        do
        {
            second = _gps.WaitForSecond(out fixBefore);
        }
        while (second < cue && cue - second <= LongestWaitSeconds);

        if (second != cue)
        {
            return Outcome.OutOfReach;
        }

        _record.Capture(_converter, survey);

        // A receiver whose time jumped meanwhile was wrong before or is wrong now.
        long overrun = _gps.WaitForSecond(out bool fixAfter) - (survey.StartSecond + survey.Duration);
        bool hasFix = fixBefore && fixAfter && overrun >= 0 && overrun <= LongestOverrunSeconds;
        _unconfirmed = _record.Compute(survey, hasFix);
        return Upload(_unconfirmed);
    }

    private Outcome Upload(RecordHeader header)
    {
        for (int index = 0; index < _record.BlockCount; index++)
        {
            if (!_link.Publish(_blockTopic, _record.EncodeBlock(header, index)))
            {
                return Outcome.UploadFailed;
            }
        }

        return Outcome.Uploaded;
    }

    private Outcome Confirm(RecordStored stored)
    {
        if (_unconfirmed == null || _unconfirmed.Survey.StartSecond != stored.StartSecond)
        {
            return Outcome.Idle;
        }

        _unconfirmed = null;
        return Outcome.Confirmed;
    }
}
