using PipeLeak.Pipes;
using PipeLeak.Protocol;
using PipeLeak.Records;

namespace PipeLeak.Service.Analysis;

/// <summary>A record whose clock is tied to GPS time well enough to give a position.</summary>
internal sealed class TimedRecord
{
    /// <summary>In s: a quarter of a period at the top of the widest band, past which that band decorrelates.</summary>
    private const double LargestScatter = 0.25 / Band.Highest;

    /// <summary>
    /// Four times what a node's crystal is specified to. Beyond it, the pulses are not what they seem.
    /// </summary>
    private const double LargestRateError = 200e-6;

    private const string CheckAntenna = "Give its GPS antenna a clear view of the sky, and survey again.";

    private readonly NodeRecord _record;
    private readonly ClockFit _clock;

    /// <exception cref="UnusableRecordException">The record's time cannot be trusted.</exception>
    public TimedRecord(NodeRecord record)
    {
        _record = record;
        RecordFaults.RequireLiveSensor(record.Header);
        RecordTiming timing = record.Header.Timing;
        if (!timing.Lock.HasFlag(LockStates.Fix))
        {
            throw Untimed(RecordFaults.WhyUntimed(timing));
        }

        _clock = (timing.Lock.HasFlag(LockStates.Pulses) ? ClockFit.Of(record.Pulses, timing.Gaps) : null)
            ?? throw Untimed(RecordFaults.WhyUntimed(timing));
        double rateError = (_clock.Rate / record.SampleRate) - 1;
        if (Math.Abs(rateError) > LargestRateError || _clock.StandardDeviation > LargestScatter)
        {
            throw Untimed(
                $"has GPS pulses that fit no steady clock ({rateError * 1e6:F0} ppm off, " +
                $"scattered by {_clock.StandardDeviation * 1e6:F0} µs)");
        }
    }

    public string NodeId => _record.Header.NodeId;

    public SurveyCommand Survey => _record.Header.Survey;

    /// <summary>What the node found amiss with a sensor that still works.</summary>
    public IEnumerable<string> SensorWarnings => RecordFaults.Warnings(_record.Header);

    /// <summary>The nominal rate, in Hz.</summary>
    public double SampleRate => _record.SampleRate;

    /// <summary>The most that a sample's time may be wrong, in s: the pulses' own error, and the fit's.</summary>
    public double TimingError => _record.Header.Timing.LargestError + (2 * _clock.StandardDeviation);

    /// <summary>The seconds that no pair of pulses vouches for.</summary>
    public int UntimedSeconds => Survey.Duration - _clock.Stretches.Sum(s => s.LastSecond - s.FirstSecond);

    /// <summary>So many seconds from the start second, at a rate in Hz no less than <see cref="SampleRate"/>.</summary>
    public Signal OnGpsTime(double rate, int seconds) =>
        Signal.FromSamples(_clock.Resample(_record.Samples, rate, seconds), rate);

    private UnusableRecordException Untimed(string cause) =>
        new($"Node {NodeId} {cause}, so its record cannot be put on GPS time.", CheckAntenna);
}
