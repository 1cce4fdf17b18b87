using PipeLeak.Node.Board;
using PipeLeak.Node.Sensors;
using PipeLeak.Node.Timing;
using PipeLeak.Node.Uplink;
using PipeLeak.Protocol;

namespace PipeLeak.Node;

/// <summary>One survey, from waiting for its second to its last message.</summary>
internal sealed class SurveyStep
{
    private readonly IConverter _converter;
    private readonly StartCue _cue;
    private readonly RecordBuilder _record;
    private readonly BandAgreement _agreement;
    private readonly string _spectraTopic;
    private readonly string _blockTopic;
    private TimeFault _timeFault;

    public SurveyStep(string id, IConverter converter, IGpsReceiver gps)
    {
        _blockTopic = Topics.Block(id);
        _spectraTopic = Topics.Spectra(id);
        _agreement = new BandAgreement(id);
        _converter = converter;
        _cue = new StartCue(gps);
        _record = new RecordBuilder(id);
    }

    /// <summary>The slow readings for the next record's header. Computing adds the faults that it shows.</summary>
    public SensorReadings Sensors { get; set; } = SensorReadings.Unread;

    /// <summary>The buffer of frames, which is free between surveys.</summary>
    public PagedFrames Buffer => _record.Buffer;

    /// <summary>Waits for the start and records. False if the start has passed or is over an hour away.</summary>
    public bool Capture(SurveyCommand survey)
    {
        _converter.Select(ConverterInput.Vibration);
        if (!_cue.Await(survey.StartSecond))
        {
            return false;
        }

        _record.Capture(_converter, survey);
        _timeFault = _cue.Confirm(survey.StartSecond + survey.Duration);
        return true;
    }

    /// <summary>Turns the capture into messages. The sensors and the receiver may be off by now.</summary>
    public void Compute(SurveyCommand survey, string[] partners, IExchange exchange, IOutbox outbox)
    {
        Sensors = Sensors.With(VibrationCheck.Inspect(Buffer, RecordPlan.FramesFor(survey.Duration)));
        SurveyCommand agreed = _agreement.Settle(survey, _record, partners, exchange, out byte[] spectra);
        outbox.Add(_spectraTopic, spectra);
        RecordHeader header = _record.Compute(agreed, _timeFault);
        header.Sensors = Sensors;
        for (int index = 0; index < _record.BlockCount; index++)
        {
            outbox.Add(_blockTopic, _record.EncodeBlock(header, index));
        }
    }
}
