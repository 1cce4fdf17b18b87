using MathNet.Numerics.Statistics;
using PipeLeak.Pipes;

namespace PipeLeak.Gas.Watch;

/// <summary>One sensor's readings, with stuck runs and spikes struck out and gaps bridged by straight lines.</summary>
internal sealed class Sensor
{
    private const double StuckOdds = 1e-7; // that a live sensor repeats itself for so long
    private const double CoarseShare = 0.5; // a sensor that repeats more of its values says nothing by repeating
    private const double WildJump = 12; // times the median change between readings: 11 deviations of white noise

    private readonly double[] _times;

    /// <summary>Its habits are learnt from the first <paramref name="calibration"/> readings alone.</summary>
    public Sensor(string name, double[] times, double[] values, int calibration)
    {
        (Name, _times, Values) = (name, times, values);
        Fresh = [.. values.Select(double.IsFinite)];
        Bridged = new double[values.Length];
        StrikeOutStuck(calibration);
        double[] quiet = [.. values.Take(calibration).Where(double.IsFinite)];
        if (quiet.Length < Readings.FewestToCalibrate)
        {
            throw new InputException($"The {name} is missing or stuck for nearly all of the calibration.");
        }

        // A second difference of white noise has six times its variance; 1.4826 turns a median into a deviation.
        Usual = quiet.Median();
        Noise = 1.4826 / Math.Sqrt(6) * Enumerable.Range(2, quiet.Length - 2)
            .Select(i => Math.Abs(quiet[i] - 2 * quiet[i - 1] + quiet[i - 2])).Median();
        if (quiet.All(value => value == quiet[0]))
        {
            Warnings.Add($"The {name} never changes in the calibration. If it is stuck, distrust this result.");
        }

        StrikeOutSpikes(WildJump * quiet.Zip(quiet.Skip(1), (one, next) => Math.Abs(next - one)).Median());
        Bridge();
    }

    public string Name { get; }

    public double[] Values { get; }

    /// <summary>Whether a reading is known, at its own time, to be neither missing, nor stuck, nor a spike.</summary>
    public bool[] Fresh { get; }

    /// <summary>The seconds between the true readings on either side of the interval that ends at a row.</summary>
    public double[] Bridged { get; }

    public double Usual { get; }

    public double Noise { get; }

    public List<string> Warnings { get; } = [];

    private void StrikeOutStuck(int calibration)
    {
        List<List<int>> runs = [];
        foreach (int row in Enumerable.Range(0, Values.Length).Where(row => Fresh[row]))
        {
            if (runs.Count == 0 || Values[row] != Values[runs[^1][0]])
            {
                runs.Add([]);
            }

            runs[^1].Add(row);
        }

        double repeating = (1.0 + runs.Count(run => run.Count > 1 && run[1] < calibration))
            / (1.0 + runs.Count(run => run[0] < calibration));
        if (repeating > CoarseShare)
        {
            return;
        }

        foreach (List<int> run in runs.Where(run => run.Count > 1))
        {
            run[1..].ForEach(row => Fresh[row] = false);
            if (Math.Pow(repeating, run.Count - 1) < StuckOdds)
            {
                run.ForEach(row => Values[row] = double.NaN); // the first too: it may have jumped there
                Warnings.Add($"The {Name} is stuck from {_times[run[0]]:F0} to {_times[run[^1]]:F0} s.");
            }
        }
    }

    // Only the next reading tells a spike from a true jump, so neither is fresh.
    private void StrikeOutSpikes(double wild)
    {
        int[] known = KnownRows();
        double before = Values[known[0]];
        for (int i = 1; i < known.Length && wild > 0; i++)
        {
            int row = known[i];
            double jump = Math.Abs(Values[row] - before);
            Fresh[row] &= jump <= wild;
            if (jump > wild && i + 1 < known.Length && Math.Abs(Values[known[i + 1]] - before) < jump / 3)
            {
                Values[row] = double.NaN;
                Warnings.Add($"The {Name} has a spike at {_times[row]:F0} s, which is left out.");
            }
            else
            {
                before = Values[row];
            }
        }
    }

    private int[] KnownRows() => [.. Enumerable.Range(0, Values.Length).Where(row => double.IsFinite(Values[row]))];

    private void Bridge()
    {
        int[] known = KnownRows();
        Array.Fill(Bridged, double.PositiveInfinity);
        Values.AsSpan(..known[0]).Fill(Values[known[0]]);
        Values.AsSpan(known[^1]..).Fill(Values[known[^1]]);
        foreach ((int from, int to) in known.Zip(known.Skip(1)))
        {
            double span = _times[to] - _times[from];
            Bridged.AsSpan((from + 1)..(to + 1)).Fill(span);
            for (int row = from + 1; row < to; row++)
            {
                Values[row] = double.Lerp(Values[from], Values[to], (_times[row] - _times[from]) / span);
            }
        }
    }
}
