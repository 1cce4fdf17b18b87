using PipeLeak.Node.Board;
using PipeLeak.Node.Uplink;
using PipeLeak.Protocol;

namespace PipeLeak.Node;

/// <summary>One survey, from waiting for its second to its last message.</summary>
internal sealed class SurveyStep
{
    private const int LongestWaitSeconds = 3600;

    /// <summary>A capture overruns its record by a second or so, and the next message takes up to one more.</summary>
    private const int LongestOverrunSeconds = 2;

    private readonly IConverter _converter;
    private readonly IGpsReceiver _gps;
    private readonly RecordBuilder _record;
    private readonly string _blockTopic;
    private bool _hasFix;

    public SurveyStep(string id, IConverter converter, IGpsReceiver gps)
    {
        _blockTopic = Topics.Block(id);
        _converter = converter;
        _gps = gps;
        _record = new RecordBuilder(id);
    }

    /// <summary>Waits for the start and records. False if the start has passed or is over an hour away.</summary>
    public bool Capture(SurveyCommand survey)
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
            return false;
        }

        _record.Capture(_converter, survey);

        // A receiver whose time jumped meanwhile was wrong before or is wrong now.
        long overrun = _gps.WaitForSecond(out bool fixAfter) - (survey.StartSecond + survey.Duration);
        _hasFix = fixBefore && fixAfter && overrun >= 0 && overrun <= LongestOverrunSeconds;
        return true;
    }

    /// <summary>Turns the capture into messages. The sensors and the receiver may be off by now.</summary>
#pragma warning disable IDE0060 // The partners and the exchange serve the probe.
    public void Compute(SurveyCommand survey, string[] partners, IExchange exchange, IOutbox outbox)
#pragma warning restore IDE0060
    {
        RecordHeader header = _record.Compute(survey, _hasFix);
        for (int index = 0; index < _record.BlockCount; index++)
        {
            outbox.Add(_blockTopic, _record.EncodeBlock(header, index));
        }
    }
}
