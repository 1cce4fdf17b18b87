namespace PipeLeak.Gas.Watch;

/// <summary>A stretch of readings that does not balance: its first and last times, and its mean in kg/s.</summary>
internal readonly record struct Alarm(double Since, double At, double Imbalance);

/// <summary>
/// A likelihood-ratio test for a step in the mass balance, over onsets from minutes to hours ago. At each row it
/// uses that row, earlier ones and the calibration, and nothing later.
/// </summary>
internal sealed class BalanceAlarm
{
    private const double Deviations = 5, Sure = 1.645; // one-sided: 3 in 10 million, and 1 in 20
    private const double BeyondDrift = 3; // deviations, for meters that have drifted as far as they may
    private const double Shortest = 240, Longest = 4 * Hypothesis.Hour, Promptly = 1800; // s

    private readonly Readings _readings;
    private readonly Calibration _calibration;
    private readonly double[] _lost, _seconds, _carried; // running sums over the usable rows
    private readonly double[][] _slopes; // of the gas lost, along each calibrated unknown
    private readonly List<int> _windows = [];

    public BalanceAlarm(Readings readings, Calibration calibration)
    {
        (_readings, _calibration) = (readings, calibration);
        double[] Lost(Hypothesis guess) =>
            Noise.RunningSums(Residuals.Of(readings, guess, readings.Usable.Length).Balance);
        _lost = Lost(calibration.Estimate.Best);
        _slopes = [.. calibration.Estimate.Free
            .Select(unknown => Lost(LineFit.Nudged(calibration.Estimate.Best, unknown)))
            .Select(nudged => nudged.Zip(_lost, (after, before) => (after - before) / LineFit.Nudge).ToArray())];
        _seconds = Noise.RunningSums(readings.Usable.Select(readings.Duration));
        _carried = Noise.RunningSums(
            readings.Usable.Select(row => Math.Abs(readings.OutletFlow.Values[row]) * readings.Duration(row)));
        int rows = (int)Math.Max(3, Shortest / readings.Step);
        do
        {
            _windows.Add(rows);
            rows += (rows + 3) / 4;
        }
        while (rows * readings.Step <= Longest);
    }

    /// <summary>The first loss of gas (sign 1) or gain (sign -1) after the calibration.</summary>
    public Alarm? First(int sign)
    {
        for (int end = 1; end < _lost.Length; end++)
        {
            int row = _readings.Usable[end - 1];
            if (row < _readings.CalibrationRows || !_readings.IsFresh(row))
            {
                continue;
            }

            foreach (int start in _windows.Where(rows => rows <= end).Select(rows => end - rows))
            {
                if (Exceeds(start, end, sign))
                {
                    double since = _readings.Times[_readings.Usable[start] - 1];
                    return new Alarm(since, _readings.Times[row], Rate(start, end));
                }
            }
        }

        return null;
    }

    /// <summary>The smallest leak in mid-line that would show promptly at the latest flows, in kg/s.</summary>
    public double SmallestLeak()
    {
        int end = _lost.Length - 1;
        double wait = Math.Max(Promptly, _windows[0] * _readings.Step), lag = _readings.Lag;
        return _windows.Where(rows => rows <= end && rows * _readings.Step <= wait).Min(rows =>
        {
            // The line pack feeds a new leak at first, so the ends see it only as 1 - (4/π) exp(-t/lag).
            double span = rows * _readings.Step;
            double hidden = 4 / Math.PI * lag / span * (Math.Exp((span - wait) / lag) - Math.Exp(-wait / lag));
            return (Threshold(end - rows, end) + Sure * Deviation(end - rows, end)) / Math.Max(0.01, 1 - hidden);
        });
    }

    private bool Exceeds(int start, int end, int sign)
    {
        double rate = sign * Rate(start, end);
        if (rate < Drift(start, end) || rate < Threshold(start, end))
        {
            return false;
        }

        // A leak lasts, so every third of the window must show it: one wild reading does not.
        int third = (end - start) / 3;
        return new[] { Rate(start, start + third), Rate(start + third, end - third), Rate(end - third, end) }
            .All(part => sign * part > rate / 4);
    }

    private double Rate(int start, int end) => Mean(_lost, start, end);

    private double Mean(double[] sums, int start, int end) =>
        (sums[end] - sums[start]) / (_seconds[end] - _seconds[start]);

    private double Drift(int start, int end) => _readings.Line.MeterDrift * Mean(_carried, start, end);

    private double Threshold(int start, int end)
    {
        double deviation = Deviation(start, end), drift = Drift(start, end);
        return Math.Max(double.Hypot(Deviations * deviation, drift), drift + BeyondDrift * deviation);
    }

    private double Deviation(int start, int end)
    {
        double louder = Math.Max(1, Mean(_carried, start, end) / _readings.Flow); // meter noise grows with the flow
        double noise = _calibration.Balance.Over(end - start) * Math.Pow(louder / (end - start) / _readings.Step, 2);
        return Math.Sqrt(noise + _calibration.Estimate.Variance(i => Mean(_slopes[i], start, end)));
    }
}
