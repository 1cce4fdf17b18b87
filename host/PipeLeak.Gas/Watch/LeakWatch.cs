using PipeLeak.Pipes;

namespace PipeLeak.Gas.Watch;

/// <summary>Watches a gas line for a leak, by running a model of it beside the readings from its two ends.</summary>
public static class LeakWatch
{
    /// <summary>Learns the line from the start of the readings, and judges the rest.</summary>
    /// <param name="readings">In order of time. They need not be evenly spaced or complete.</param>
    /// <param name="line">The line that they come from.</param>
    /// <param name="calibration">The seconds, from the first reading, that are known to be free of leaks.</param>
    /// <exception cref="InputException">The line is impossible, or the readings cannot calibrate it.</exception>
    public static WatchResult Run(IReadOnlyList<LineReading> readings, WatchedLine line, double calibration)
    {
        Check(readings, line, calibration);
        var screened = new Readings(readings, line, calibration);
        Calibration learnt = Calibration.Learn(screened);
        var balance = new BalanceAlarm(screened, learnt);
        Alarm? loss = balance.First(1);
        Estimate? leak = loss is null ? null : LeakFit.Solve(screened, learnt, loss.Value);
        bool blind = screened.IsGap(screened.Times[^1] - screened.Times[screened.Usable[^1]]);
        (WatchVerdict verdict, string reason) = Judge(loss, balance.First(-1), blind);
        Hypothesis tight = learnt.Estimate.Best;
        return new WatchResult
        {
            Verdict = verdict,
            Reason = reason,
            Leaks = (leak, loss) is ({ } fitted, { } alarm) ? [LeakFit.Describe(screened, fitted, alarm)] : [],
            SmallestLeak = blind ? null : balance.SmallestLeak(),
            FrictionFactor = screened.Friction * Math.Exp(tight[Unknown.Friction]),
            MeterBias = tight[Unknown.MeterGain] + tight[Unknown.MeterZero],
            LinePackScale = Math.Exp(tight[Unknown.Pack]),
            Warnings = [.. WatchWarnings.Of(screened, learnt.Estimate, leak)],
            Evidence = Evidence(screened, tight, leak?.Best ?? tight),
        };
    }

    private static (WatchVerdict, string) Judge(Alarm? loss, Alarm? gain, bool blind) => (loss, gain) switch
    {
        ({ } alarm, _) => (WatchVerdict.Leak, $"By {alarm.At:F0} s, more gas had entered than left or was stored."),
        (_, { } alarm) => (
            WatchVerdict.Inconclusive,
            $"By {alarm.At:F0} s, more gas had left than the line could give. A faulty meter may hide a leak."),
        _ when blind => (WatchVerdict.Inconclusive, "The line balanced while it could be seen, but now it cannot."),
        _ => (WatchVerdict.NoLeak, "The gas that entered has left or is stored in the line."),
    };

    private static void Check(IReadOnlyList<LineReading> readings, WatchedLine line, double calibration)
    {
        ArgumentNullException.ThrowIfNull(readings);
        ArgumentNullException.ThrowIfNull(line);
        (string Name, double Value)[] sizes =
        [
            ("length", line.Length), ("diameter", line.Diameter), ("sound speed", line.SoundSpeed),
            ("meter drift", line.MeterDrift), ("calibration", calibration),
        ];
        foreach ((string name, double value) in sizes)
        {
            if (!(double.IsFinite(value) && value > 0))
            {
                throw new InputException($"The {name} must be more than zero, not {value}.");
            }
        }

        for (int row = 0; row < readings.Count; row++)
        {
            if (!double.IsFinite(readings[row].Time) || (row > 0 && readings[row].Time <= readings[row - 1].Time))
            {
                throw new InputException($"The times must increase, but see reading {row + 1}.");
            }
        }
    }

    private static WatchPoint[] Evidence(Readings readings, Hypothesis tight, Hypothesis fitted)
    {
        int[] rows = readings.Usable;
        double[] lost = Residuals.Of(readings, tight, rows.Length).Balance;
        double[] left = Residuals.Of(readings, fitted, rows.Length).Balance;
        int whole = rows.Length - rows.Length % readings.BlockRows; // a short last block would be mostly noise
        return [.. Enumerable.Range(0, whole).Chunk(readings.BlockRows).Select(block =>
        {
            double Rate(double[] masses) => block.Sum(i => masses[i]) / block.Sum(i => readings.Duration(rows[i]));
            return new WatchPoint(readings.Times[rows[block[^1]]], Rate(lost), Rate(left));
        })];
    }
}
