using System.Buffers.Binary;
using PipeLeak.Acoustics.Dsp;
using PipeLeak.Node.Board;

namespace PipeLeak.Simulation.Board;

/// <summary>The input switch, the AC coupling and the stereo converter, paced by the board's crystal.</summary>
internal sealed class VirtualConverter(VirtualClock clock, SensorSignal signal, BoardTraits traits) : IConverter
{
    /// <summary>The group delay of the converter's filter, in frames, on both channels.</summary>
    private const double ConverterDelay = 17.4;

    /// <summary>The converter's own noise and the pulse's jitter, both RMS: in counts and in seconds.</summary>
    private const double Noise = 0.7, Jitter = 30e-9;
    private const double PulseHeight = 0.5, PulseWidth = 0.1;

    /// <summary>±3 V at a transducer that gives 4 V for 1.6 MPa.</summary>
    private const double PressureFullScale = 1.2e6;
    private const double FullScale = 32768;

    /// <summary>In Hz: the AC coupling, and the lower corner that only pressure is slow enough to feel.</summary>
    private const double CouplingCorner = 2, DigitalCorner = 0.3;

    private readonly Random _random = new(traits.Seed);
    private readonly Resampler _resampler = new(signal.Rate / Frames.Rate);
    private readonly float[] _left = new float[Frames.PerDmaBlock], _right = new float[Frames.PerDmaBlock];
    private readonly byte[] _block = new byte[Frames.PerDmaBlock * Frames.Size];
    private ConverterInput _input;
    private Coupling _leftCoupling, _rightCoupling, _digitalCoupling;

    /// <summary>The next frame to convert, counted by the crystal from the signal's first second.</summary>
    private double _frame;
    private int _unread;
    private double _steady;

    /// <summary>The clock's time at the signal's first sample.</summary>
    public double SignalStart { get; init; }

    public void Select(ConverterInput input) => _input = input;

    public void Record(byte[] frames, int count)
    {
        _frame = (clock.CrystalAt(clock.Now) * Frames.Rate) - ConverterDelay;
        _leftCoupling = new Coupling(CouplingCorner);
        _steady = PressureAt(0);
        _rightCoupling = new Coupling(CouplingCorner);
        _digitalCoupling = new Coupling(DigitalCorner);
        _unread = 0;
        Continue(frames, 0, count);
    }

    public void Continue(byte[] frames, int first, int count)
    {
        Span<byte> output = frames.AsSpan(first * Frames.Size, count * Frames.Size);
        while (!output.IsEmpty)
        {
            while (_unread == 0)
            {
                ConvertBlock();
            }

            int taken = Math.Min(_unread, output.Length);
            _block.AsSpan(_block.Length - _unread, taken).CopyTo(output);
            _unread -= taken;
            output = output[taken..];
        }

        clock.Now = TimeOf(ConverterDelay - (_unread / Frames.Size));
    }

    private double TimeOf(double framesAhead) => clock.TimeAt((_frame + framesAhead) / Frames.Rate);

    private double PressureAt(int framesAhead) => traits.Pressure(TimeOf(framesAhead)) / PressureFullScale;

    private void ConvertBlock()
    {
        double start = TimeOf(0), end = TimeOf(Frames.PerDmaBlock);
        Sense(start, end);
        Pulse(start);
        for (int frame = 0; frame < Frames.PerDmaBlock; frame++)
        {
            Quantise(_leftCoupling.Pass(_left[frame]), frame * Frames.Size);
            Quantise(_rightCoupling.Pass(_right[frame]), (frame * Frames.Size) + sizeof(short));
        }

        _frame += Frames.PerDmaBlock;
        _unread = traits.BlockLostAt >= start && traits.BlockLostAt < end ? 0 : _block.Length;
    }

    private void Sense(double start, double end)
    {
        if (_input == ConverterInput.Vibration)
        {
            double step = (end - start) * signal.Rate / _left.Length;
            _resampler.Resample(signal.Samples, (start - SignalStart) * signal.Rate, step, _left);
            return;
        }

        for (int frame = 0; frame < _left.Length; frame++)
        {
            _left[frame] = (float)_digitalCoupling.Pass(PressureAt(frame) - _steady);
        }
    }

    private void Pulse(double start)
    {
        Array.Clear(_right);
        int second = (int)Math.Round(start);
        if (!traits.MissedPulses.Contains(second))
        {
            // An edge may lie astride two blocks, so its jitter depends on its second alone.
            double jitter = Jitter * Math.Sqrt(2) * Math.Sin((traits.Seed % 1000) + (1e3 * second * second));
            double rise = (clock.CrystalAt(second + jitter) * Frames.Rate) - _frame;
            PulseShape.Add(_right, rise, rise + (PulseWidth * Frames.Rate), PulseHeight);
        }
    }

    /// <summary>The noise is triangular, and also dithers the rounding.</summary>
    private void Quantise(double value, int at)
    {
        double noise = Noise * Math.Sqrt(6) * (_random.NextDouble() - _random.NextDouble());
        double counts = Math.Clamp(Math.Round((FullScale * value) + noise), short.MinValue, short.MaxValue);
        BinaryPrimitives.WriteInt16LittleEndian(_block.AsSpan(at), traits.RecordsZeros ? (short)0 : (short)counts);
    }

    /// <summary>A first-order high-pass.</summary>
    private struct Coupling(double corner)
    {
        private readonly double _warped = Math.Tan(Math.PI * corner / Frames.Rate);
        private double _previous, _output;

        public double Pass(double input)
        {
            _output = (input - _previous + ((1 - _warped) * _output)) / (1 + _warped);
            _previous = input;
            return _output;
        }
    }
}
