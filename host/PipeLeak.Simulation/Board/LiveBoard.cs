using System.Diagnostics;
using PipeLeak.Node.Board;
using PipeLeak.Node.Timing;
using PipeLeak.Protocol;

namespace PipeLeak.Simulation.Board;

/// <summary>What a sensor feels for some seconds from a GPS second on.</summary>
internal delegate SensorSignal Vibration(long startSecond, int seconds);

/// <summary>
/// A virtual board that keeps the time of day, so that its node can be ordered about like a real one. It computes
/// only while it records. An order for the past turns its clock back, and is carried out at full speed. The times
/// of <see cref="BoardTraits.Pressure"/> count from the start of the latest record.
/// </summary>
internal sealed class LiveBoard : IConverter, IGpsReceiver, IPower
{
    /// <summary>In s: how far the clock may run ahead, which spares the node a wait at each look at GPS.</summary>
    private const double Lead = 4;

    /// <summary>GPS second 0 on today's UTC, which is 18 leap seconds behind.</summary>
    private static readonly DateTimeOffset Epoch = new(1980, 1, 5, 23, 59, 42, TimeSpan.Zero);

    private readonly long _firstSecond = (long)(DateTimeOffset.UtcNow - Epoch).TotalSeconds;
    private readonly Stopwatch _uptime = Stopwatch.StartNew();
    private readonly Vibration _feel;
    private readonly BoardTraits _traits;
    private readonly VirtualClock _clock;
    private readonly GpsReceiver _gps;
    private VirtualConverter? _converter;
    private ConverterInput _input;
    private SurveyCommand? _ordered;
    private double _recordStart, _heldUntil = double.NegativeInfinity;

    public LiveBoard(Vibration feel, BoardTraits traits, CancellationToken stopping)
    {
        _feel = feel;
        _traits = traits with { Pressure = time => traits.Pressure(_converter is null ? 0 : time - _recordStart) };
        _clock = new VirtualClock(_traits);
        _gps = new GpsReceiver(new VirtualGps(_clock, _firstSecond, _traits));
        Voltmeter = new VirtualVoltmeter(_clock, _traits);
        Bench = new BenchPower(_clock, stopping);
    }

    public II2cDevice Voltmeter { get; }

    public BenchPower Bench { get; }

    public TimeFault Fault => _gps.Fault;

    public ResetCause ResetCause => Bench.ResetCause;

    /// <summary>
    /// Also brings the clock up to the present. The node never asks between its cue and the end of a record, so a
    /// busy host cannot make it miss a second.
    /// </summary>
    public long UptimeMilliseconds
    {
        get
        {
            _clock.Now = _clock.Now > _heldUntil ? Math.Max(_clock.Now, Present) : _clock.Now;
            return _uptime.ElapsedMilliseconds;
        }
    }

    private double Present => (DateTimeOffset.UtcNow - Epoch).TotalSeconds - _firstSecond;

    /// <summary>Takes note of a message that the node is about to get.</summary>
    public void Overhear(byte[] message)
    {
        _ordered = SurveyCommand.Decode(message, out _) ?? _ordered;
        if (BenchPower.StartOf(message) - _firstSecond is { } start && start < _clock.Now + BenchPower.Notice)
        {
            _clock.Now = start - BenchPower.Notice;
            _heldUntil = start;
        }
    }

    public long WaitForSecond(out bool hasFix)
    {
        long second = _gps.WaitForSecond(out hasFix);
        KeepPace();
        return second;
    }

    public void Select(ConverterInput input) => _input = input;

    public void Record(byte[] frames, int count)
    {
        // A record begins within the second before its start.
        _recordStart = Math.Ceiling(_clock.Now);
        long start = _firstSecond + (long)_recordStart;
        SensorSignal signal = _input == ConverterInput.Vibration
            ? _feel(start, _ordered?.StartSecond == start ? _ordered.Duration : SurveyCommand.MaxDuration)
            : new SensorSignal([], Frames.Rate, start);
        _converter = new VirtualConverter(_clock, signal, _traits) { SignalStart = signal.FirstSecond - _firstSecond };
        _converter.Select(_input);
        _converter.Record(frames, count);
        KeepPace();
    }

    public void Continue(byte[] frames, int first, int count)
    {
        _converter!.Continue(frames, first, count);
        KeepPace();
    }

    public void SwitchSensors(bool on) => Bench.SwitchSensors(on);

    public void Pause(int milliseconds) => Bench.Pause(milliseconds);

    public void Sleep(int seconds)
    {
        Bench.Sleep(seconds);
        _uptime.Restart();
    }

    private void KeepPace() => Pause((int)(1000 * Math.Max(0, _clock.Now - Lead - Present)));
}
