using System;
using PipeLeak.Node.Board;
using PipeLeak.Node.Timing;
using PipeLeak.Node.Uplink;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Sensors;

/// <summary>One capture of fast pressure, from waiting for its second to its last message.</summary>
internal sealed class PressureStep
{
    private const int Stride = Frames.Rate / PressureHeader.Rate;

    /// <summary>After the last whole second, so that a pulse there is complete.</summary>
    private const int MarginFrames = 256;
    private const int MaxSamplesPerBlock = 3800, ClipLevel = 32_700;

    private readonly string _id;
    private readonly IConverter _converter;
    private readonly StartCue _cue;
    private readonly SensorPanel _panel;
    private readonly PagedFrames _frames;
    private readonly byte[] _samples = new byte[FramesFor(PressureCommand.MaxDuration) / Stride * sizeof(short)];
    private readonly byte[] _message = new byte[Envelope.MaxSize];
    private readonly PulseTrain _pulses = new();

    /// <summary>Makes the step. It borrows a survey's buffer of frames, which must hold 15 s.</summary>
    public PressureStep(string id, IConverter converter, IGpsReceiver gps, SensorPanel panel, PagedFrames frames)
    {
        _id = id;
        _converter = converter;
        _cue = new StartCue(gps);
        _panel = panel;
        _frames = frames;
    }

    /// <summary>Waits for the start and records. Null if the start is out of reach. Needs a transducer.</summary>
    public PressureHeader? Capture(PressureCommand command, Calibration calibration)
    {
        // The slow reading is taken a second early, since nothing may come between the cue and the capture.
        _converter.Select(ConverterInput.Pressure);
        _cue.Await(command.StartSecond - 1);
        float before = _panel.Read(calibration).StaticPressure;
        PressureHeader? header = _cue.Await(command.StartSecond) ? Record(command, calibration, before) : null;
        _converter.Select(ConverterInput.Vibration);
        return header;
    }

    /// <summary>Turns the capture into messages.</summary>
    public void Compute(PressureHeader header, IOutbox outbox)
    {
        int samples = FramesFor(header.Command.Duration) / Stride;
        int count = (samples + MaxSamplesPerBlock - 1) / MaxSamplesPerBlock;
        header.IsClipped = Decimate(samples);
        for (int index = 0; index < count; index++)
        {
            int from = index * samples / count, to = (index + 1) * samples / count;
            var bytes = new byte[(to - from) * sizeof(short)];
            Array.Copy(_samples, from * sizeof(short), bytes, 0, bytes.Length);
            var block = new PressureBlock(header, index, count, _pulses.Among(from, to, 0, Stride), bytes);
            outbox.Add(Topics.Pressure(_id), block.Encode(_message));
        }
    }

    private static int FramesFor(int duration) => ((duration + 1) * Frames.Rate) + MarginFrames;

    private PressureHeader Record(PressureCommand command, Calibration calibration, float before)
    {
        long first = command.StartSecond;
        int count = FramesFor(command.Duration);
        bool triggered = false;
        if (command.Watch == 0)
        {
            _frames.Record(_converter, count);
        }
        else
        {
            double threshold = command.Trigger / calibration.PascalsPerCount;
            first += PressureWatch.Record(_converter, _frames, count, command.Watch, threshold, out triggered);
        }

        float after = _panel.Read(calibration).StaticPressure;
        TimeFault fault = _cue.Confirm(first + command.Duration);
        _pulses.Read(_frames, count, command.Duration);
        return new PressureHeader(_id, command, _pulses.Timing(fault), calibration)
        {
            FirstSecond = first,
            WasTriggered = triggered,
            StaticBefore = before,
            StaticAfter = after,
        };
    }

    /// <summary>
    /// A second-order CIC filter: a triangle of 15 frames, centred on every eighth, so a wave front keeps its time
    /// and does not ring. The sums may wrap, which their differences undo. Returns whether a sample clipped.
    /// </summary>
    private bool Decimate(int samples)
    {
        int once = 0, twice = 0, previous = 0, earlier = 0;
        bool clipped = false;
        for (int n = 0; n < samples; n++)
        {
            byte[] frames = _frames.Window(n * Stride, Stride);
            for (int at = 0; at < Stride * Frames.Size; at += Frames.Size)
            {
                once += (short)(frames[at] | (frames[at + 1] << 8));
                twice += once;
            }

            int sample = (twice - previous - previous + earlier + (Stride * Stride / 2)) >> 6;
            earlier = previous;
            previous = twice;
            clipped |= sample is >= ClipLevel or <= -ClipLevel;
            _samples[2 * n] = (byte)sample;
            _samples[(2 * n) + 1] = (byte)(sample >> 8);
        }

        return clipped;
    }
}
