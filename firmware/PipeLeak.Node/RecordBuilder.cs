using System;
using PipeLeak.Node.Board;
using PipeLeak.Node.Dsp;
using PipeLeak.Node.Timing;
using PipeLeak.Protocol;

namespace PipeLeak.Node;

/// <summary>
/// Turns a capture into blocks. It records first and computes afterwards, because the interpreter cannot keep pace
/// with the converter. Its buffers, 5 MB for the longest record, are allocated once.
/// </summary>
internal sealed class RecordBuilder
{
    private readonly string _nodeId;
    private readonly PagedFrames _frames;
    private readonly PagedSamples _samples;
    private readonly byte[] _packed;
    private readonly byte[] _message = new byte[Envelope.MaxSize];
    private readonly PulseTrain _pulses = new();
    private readonly Decimator _decimator = new();
    private readonly RunPacker _packer = new();
    private readonly ProbeSampler _probe = new();
    private readonly PowerSpectrum _spectrum = new();
    private RecordPlan _plan;
    private bool _pulsesAreRead;
    private int _origin;

    public RecordBuilder(string nodeId)
    {
        int maxFrames = RecordPlan.FramesFor(SurveyCommand.MaxDuration);
        _nodeId = nodeId;
        _frames = new PagedFrames(maxFrames);
        _samples = new PagedSamples(2 * maxFrames / Decimator.MinStride);
        _packed = new byte[(SurveyCommand.MaxDuration + 1) * RecordPlan.BytesPerSecond];
    }

    /// <summary>The frames of the last capture. Other captures may borrow it between surveys.</summary>
    public PagedFrames Buffer => _frames;

    public int BlockCount => _plan.BlockCount;

    /// <summary>Records. Call it within the second before the survey's start.</summary>
    public void Capture(IConverter converter, SurveyCommand survey)
    {
        _frames.Record(converter, RecordPlan.FramesFor(survey.Duration));
        _pulsesAreRead = false;
    }

    /// <summary>The capture's probe, which is empty unless two pulses a whole second apart frame it.</summary>
    public Probe MakeProbe(SurveyCommand survey)
    {
        ReadPulses(survey);
        long second = Probe.SecondOf(survey);
        Pulse[] pulses = _pulses.Among(0, int.MaxValue, 0, 1);
        for (int i = 1; i < pulses.Length; i++)
        {
            double from = pulses[i - 1].Position, to = pulses[i].Position;
            bool isWhole = Arithmetic.Abs(to - from - Frames.Rate) < Frames.PerDmaBlock / 2;
            if (survey.StartSecond + pulses[i - 1].Second == second && isWhole)
            {
                int first = (int)from - ProbeSampler.Reach;
                byte[] window = _frames.Window(first, (int)to + ProbeSampler.Reach + 1 - first);
                return new Probe(second, _probe.Sample(window, from - first, to - first));
            }
        }

        return new Probe(second, new byte[0]);
    }

    /// <summary>The capture's spectrum, coded as in <see cref="SurveySpectra"/>.</summary>
    public byte[] MeasureSpectrum(SurveyCommand survey)
    {
        ReadPulses(survey);
        return _spectrum.Measure(_frames, _pulses.StartFrame, survey.Duration * Frames.Rate);
    }

    /// <summary>Times, filters and packs the capture.</summary>
    public RecordHeader Compute(SurveyCommand survey, TimeFault timeFault)
    {
        _plan = new RecordPlan(survey);
        ReadPulses(survey);

        int start = _pulses.StartFrame;
        int firstFrame = start > RecordPlan.MarginFrames ? start - RecordPlan.MarginFrames : 0;
        _origin = firstFrame - Decimator.Delay;
        _decimator.Run(_frames, firstFrame, survey.Band, _samples, _plan.RunCount);
        float[] predictor = _packer.Pack(_samples, _plan.RunCount, _plan.Bits, _packed);

        var format = new SampleFormat(
            Frames.Rate, _plan.Stride, _plan.Bits, _plan.RunCount, _decimator.Filter.Coefficients(), predictor);
        return new RecordHeader(_nodeId, survey, _pulses.Timing(timeFault), format);
    }

    /// <summary>One block of the record last computed, as a message.</summary>
    public byte[] EncodeBlock(RecordHeader header, int index)
    {
        int from = _plan.FirstRunOf(index), to = _plan.FirstRunOf(index + 1);
        int runSize = SampleFormat.RunSize(_plan.Bits);
        var runs = new byte[(to - from) * runSize];
        Array.Copy(_packed, from * runSize, runs, 0, runs.Length);

        Pulse[] pulses = _pulses.Among(
            from * SampleFormat.RunLength, to * SampleFormat.RunLength, _origin, _plan.Stride / 2.0);
        return new RecordBlock(header, index, _plan.BlockCount, pulses, runs).Encode(_message);
    }

    private void ReadPulses(SurveyCommand survey)
    {
        if (!_pulsesAreRead)
        {
            _pulses.Read(_frames, RecordPlan.FramesFor(survey.Duration), survey.Duration);
            _pulsesAreRead = true;
        }
    }
}
