using PipeLeak.Pipes;

namespace PipeLeak.Gas.Watch;

/// <summary>Fits a leak's start, place and flow to all readings, with the line and its meters free as well.</summary>
internal static class LeakFit
{
    private const double WorthAdding = 10; // the fall in χ² that earns drift or growth a place; 1 in 150 by luck

    public static Estimate Solve(Readings readings, Calibration calibration, Alarm alarm)
    {
        var fit = new LineFit(readings, readings.Usable.Length, calibration.Balance, calibration.Through);
        Hypothesis guess = calibration.Estimate.Best
            .With(Unknown.LeakFlow, alarm.Imbalance / readings.Flow)
            .With(Unknown.LeakPlace, 0.5)
            .With(Unknown.LeakStart, (alarm.Since - readings.Times[0]) / Hypothesis.Hour);
        Estimate sudden = fit.Solve(
            guess, [.. calibration.Estimate.Free, Unknown.LeakFlow, Unknown.LeakPlace, Unknown.LeakStart]);
        Hypothesis slower = sudden.Best
            .With(Unknown.LeakStart, sudden.Best[Unknown.LeakStart] - 0.5).With(Unknown.LeakGrowth, 1);
        Estimate best = Better(sudden, fit.Solve(slower, [.. sudden.Free, Unknown.LeakGrowth]));
        return Better(best, fit.Solve(best.Best, [.. best.Free, Unknown.InletDrift, Unknown.OutletDrift]));
    }

    public static WatchLeak Describe(Readings readings, Estimate estimate, Alarm alarm)
    {
        (double Value, double Low, double High) Interval(Func<Hypothesis, double> quantity, double least, double most)
        {
            double value = Math.Clamp(quantity(estimate.Best), least, most);
            double reach = Confidence.Z95 * estimate.Deviation(quantity);
            return (value, Math.Max(least, value - reach), Math.Min(most, value + reach));
        }

        double first = readings.Times[0], end = readings.Times[^1] - first, length = readings.Line.Length;
        var start = Interval(guess => first + guess[Unknown.LeakStart] * Hypothesis.Hour, first, alarm.At);
        var place = Interval(guess => guess[Unknown.LeakPlace] * length, 0, length);
        var flow = Interval(guess => guess.LeakBetween(end - readings.Step, end) * readings.Flow, 0, double.MaxValue);
        return new WatchLeak
        {
            DetectedAt = alarm.At,
            StartedAt = start.Value,
            StartedAtLow = start.Low,
            StartedAtHigh = start.High,
            DistanceFromInlet = place.Value,
            Low = place.Low,
            High = place.High,
            Flow = flow.Value,
            FlowLow = flow.Low,
            FlowHigh = flow.High,
        };
    }

    private static Estimate Better(Estimate simple, Estimate richer) =>
        simple.Cost - richer.Cost > WorthAdding * Math.Max(1, richer.Misfit * richer.Misfit) ? richer : simple;
}
