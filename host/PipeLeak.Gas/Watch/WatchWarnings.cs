namespace PipeLeak.Gas.Watch;

/// <summary>Says what weakens a result.</summary>
internal static class WatchWarnings
{
    private const int MostListed = 5;
    private const double PoorMisfit = 1.5, OddBias = 0.03, OddPack = 0.25;

    public static IEnumerable<string> Of(Readings readings, Estimate calibrated, Estimate? leak) =>
    [
        .. readings.Sensors.SelectMany(sensor => Few(sensor.Warnings)),
        .. Few([.. BlindSpells(readings)]),
        .. OfCalibration(calibrated.Best),
        .. leak is null ? [] : OfLeak(leak),
    ];

    private static List<string> Few(List<string> all) =>
        all.Count > MostListed ? [.. all[..MostListed], $"There are {all.Count - MostListed} more like that."] : all;

    private static IEnumerable<string> BlindSpells(Readings readings)
    {
        foreach ((int seen, int next) in readings.Usable.Zip([.. readings.Usable.Skip(1), readings.Times.Length]))
        {
            double from = readings.Times[seen], to = readings.Times[next - 1];
            if (readings.IsGap(to - from))
            {
                yield return $"A gap in the readings leaves the watch blind from {from:F0} to {to:F0} s.";
            }
        }
    }

    private static IEnumerable<string> OfCalibration(Hypothesis learnt)
    {
        if (Math.Abs(learnt[Unknown.MeterGain]) > OddBias)
        {
            yield return $"The meters differ by {100 * learnt[Unknown.MeterGain]:F1}% in the calibration. "
                + "A leak or an offtake that was already there would look like this.";
        }

        if (Math.Abs(learnt[Unknown.Pack]) > OddPack)
        {
            yield return $"The line holds {Math.Exp(learnt[Unknown.Pack]):F2} times the gas expected. "
                + "Check its length, diameter and sound speed.";
        }
    }

    private static IEnumerable<string> OfLeak(Estimate leak)
    {
        if (leak.Free.Contains(Unknown.LeakGrowth))
        {
            yield return "The leak grew gradually. Its flow is the latest.";
        }

        if (leak.Free.Contains(Unknown.InletDrift))
        {
            yield return "The meters seem to drift. The fit allows for it, and the intervals are wider.";
        }

        if (leak.Best[Unknown.LeakPlace] is < 0.02 or > 0.98)
        {
            yield return "The loss is at an end of the line, where a meter's fault looks the same. Prove that meter.";
        }

        if (leak.Misfit > PoorMisfit)
        {
            yield return $"One leak explains the readings poorly ({leak.Misfit:F1} times the noise). "
                + "There may be several, or a faulty sensor: do not dig on this position alone.";
        }
    }
}
