using System.Buffers.Binary;
using PipeLeak.Acoustics.Dsp;
using PipeLeak.Node.Board;

namespace PipeLeak.Simulation.Board;

/// <summary>
/// A converter and a GPS receiver on one virtual clock. Time passes only while the node waits for either, and then
/// at once. The board powers up a few seconds before its signal begins.
/// </summary>
internal sealed class VirtualBoard(SensorSignal signal, BoardTraits traits) : IConverter, IGpsReceiver
{
    private const double PowerUpTime = -5;

    /// <summary>The group delay of the converter's filter, in frames, on both channels.</summary>
    private const double ConverterDelay = 17.4;

    /// <summary>The corner of the AC coupling, in Hz.</summary>
    private const double CouplingCorner = 2;

    /// <summary>The converter's own noise and the pulse's jitter, both RMS: in counts and in seconds.</summary>
    private const double Noise = 0.7, Jitter = 30e-9;
    private const double PulseHeight = 0.5, PulseWidth = 0.1;
    private const double FullScale = 32768;

    private readonly Random _random = new(traits.Seed);

    /// <summary>True seconds since the signal's first.</summary>
    private double _now = PowerUpTime;

    private double FrameRate => Frames.Rate * (1 + traits.CrystalError);

    public long WaitForSecond(out bool hasFix)
    {
        long second = (long)Math.Floor(_now - traits.SentenceDelay) + 1;

        // The interpreter wakes up to a tick of 10 ms late.
        _now = second + traits.SentenceDelay + (0.01 * _random.NextDouble()) + 1e-6;
        hasFix = traits.HasFix;
        return signal.FirstSecond + second;
    }

    public ConverterInput Input { get; private set; }

    public void Select(ConverterInput input) => Input = input;

    public void Record(byte[] frames, int count) => Continue(frames, 0, count);

    public void Continue(byte[] frames, int first, int count)
    {
        double start = _now - (ConverterDelay / FrameRate);
        double lostAt = ((traits.BlockLostAt ?? double.PositiveInfinity) - start) * FrameRate;
        int firstLost = lostAt >= 0 && lostAt < count ? (int)lostAt : count;
        int converted = firstLost < count ? count + Frames.PerDmaBlock : count;

        Span<byte> output = frames.AsSpan(first * Frames.Size, count * Frames.Size);
        Convert(Sensor(start, converted), firstLost, output);
        Convert(Pulses(start, converted), firstLost, output[sizeof(short)..]);
        _now += converted / FrameRate;
    }

    private float[] Sensor(double start, int count)
    {
        var channel = new float[count];
        double step = signal.Rate / FrameRate;
        new Resampler(step).Resample(signal.Samples, start * signal.Rate, step, channel);
        return channel;
    }

    private float[] Pulses(double start, int count)
    {
        var channel = new float[count];
        for (int second = (int)Math.Floor(start); second < start + (count / FrameRate); second++)
        {
            if (!traits.MissedPulses.Contains(second))
            {
                double rise = (second + (Jitter * UnitNoise()) - start) * FrameRate;
                PulseShape.Add(channel, rise, rise + (PulseWidth * FrameRate), PulseHeight);
            }
        }

        return channel;
    }

    /// <summary>AC-couples and quantises one channel into every other 16 bits of the output.</summary>
    private void Convert(float[] channel, int firstLost, Span<byte> output)
    {
        double warped = Math.Tan(Math.PI * CouplingCorner / FrameRate);
        double gain = FullScale / (1 + warped), pole = (1 - warped) / (1 + warped);
        double previous = 0, coupled = 0;
        for (int frame = 0, at = 0; at < output.Length; frame++)
        {
            coupled = (gain * (channel[frame] - previous)) + (pole * coupled);
            previous = channel[frame];
            if (frame < firstLost || frame >= firstLost + Frames.PerDmaBlock)
            {
                double counts = Math.Clamp(Math.Round(coupled + (Noise * UnitNoise())), short.MinValue, short.MaxValue);
                BinaryPrimitives.WriteInt16LittleEndian(output[at..], (short)counts);
                at += Frames.Size;
            }
        }
    }

    /// <summary>Triangular noise of RMS 1, which also dithers the rounding.</summary>
    private double UnitNoise() => (_random.NextDouble() - _random.NextDouble()) * Math.Sqrt(6);
}
