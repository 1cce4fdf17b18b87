using MathNet.Numerics.Statistics;

namespace PipeLeak.Hydraulics.Shots;

/// <summary>The first rise of a trace, read without a model. It gives the fit somewhere to start.</summary>
internal sealed class ShotFront
{
    public const double SlowestWave = 150, FastestWave = 1650; // m/s
    private const int QuietSamples = 10;
    private const double WidestShare = 0.97;

    private static readonly double[] KnotShares = [0.015, 0.04, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.95];

    private readonly ShotTrace _trace;

    private ShotFront(ShotTrace trace, int crossing, double length)
    {
        _trace = trace;
        double[] heads = trace.Values;
        Level = heads[..(crossing / 2)].Median();
        Height = heads[crossing..(trace.IndexOf(trace.TimeOf(crossing) + 2 * length / FastestWave) + 1)].Max() - Level;
        Middle = trace.TimeOf(Array.FindIndex(heads, head => head >= Level + Height / 2));
        Width = Math.Max(2 / trace.SampleRate, TimeOf(0.8) - TimeOf(0.2));
        Foot = TimeOf(0.015) - 2 * Math.Max(TimeOf(0.1) - TimeOf(0.015), 2 / trace.SampleRate);
        Noise = NoiseOf(heads, heads[Math.Max(0, trace.IndexOf(Foot - Width) - 1000)..trace.IndexOf(Foot - Width)]);
    }

    /// <summary>The reading before the shot, in m.</summary>
    public double Level { get; }

    public double Height { get; }

    /// <summary>A time just before the rise, in s.</summary>
    public double Foot { get; }

    /// <summary>When the rise is half way up, in s.</summary>
    public double Middle { get; }

    /// <summary>The seconds from 20% to 80% of the rise.</summary>
    public double Width { get; }

    /// <summary>In m RMS.</summary>
    public double Noise { get; }

    /// <summary>What a rough fit may miss by, in m RMS: about as much as a leak's echoes.</summary>
    public double Blur => 0.01 * Height;

    /// <summary>Null unless the trace starts quiet and then rises well clear of its noise.</summary>
    public static ShotFront? Find(ShotTrace trace, double length)
    {
        double[] heads = trace.Values;
        if (heads.Length < 5 * QuietSamples)
        {
            return null;
        }

        double level = heads[..QuietSamples].Median(), top = heads.Max();
        int crossing = Array.FindIndex(heads, head => head > level + (top - level) / 3);
        ShotFront? front = crossing >= QuietSamples ? new ShotFront(trace, crossing, length) : null;
        return front?.Height > 15 * front?.Noise ? front : null;
    }

    /// <summary>The seconds until the reservoir's echo, the first of the great falls. Null if there is none.</summary>
    public double? RoundTrip(double length)
    {
        int width = (int)Math.Round(Width * _trace.SampleRate), mean = Math.Max(1, width / 2);
        int first = _trace.IndexOf(Middle + 2 * length / FastestWave - Width / 2);
        int last = _trace.IndexOf(Middle + 2 * length / SlowestWave) - width - mean;
        double[] heads = _trace.Values;
        double[] falls = [.. Enumerable.Range(first, Math.Max(0, last - first))
            .Select(i => Enumerable.Range(i, mean).Average(j => heads[j] - heads[j + width]))];
        double greatest = falls.DefaultIfEmpty().Max();
        if (greatest < Math.Max(0.02 * Height, 7 * Noise / Math.Sqrt(mean)))
        {
            return null;
        }

        int begins = Array.FindIndex(falls, fall => fall > 0.4 * greatest);
        int steepest = Enumerable.Range(begins, Math.Min(2 * width, falls.Length - begins)).MaxBy(i => falls[i]);
        return _trace.TimeOf(first + steepest + (width + mean) / 2.0) - Middle;
    }

    /// <summary>A tight rig whose valve would make this front, with knots until the given time.</summary>
    public Unknowns FirstGuess(Rig rig, double speed, double end)
    {
        double stated = rig.Generator.Head - rig.Reservoir.Head;
        double charge = Height > 0.8 * stated ? Height : stated;
        double delay = rig.Generator.BranchLength / speed;
        double narrowing = Math.Pow(rig.Pipe.Diameter / rig.Generator.BranchDiameter, 2);

        // Until an echo returns, the gauge's wave can be carried back up the branch to the valve.
        double Opening(double time)
        {
            double later = _trace.At(time + delay) - Level, earlier = _trace.At(time - delay) - Level;
            double mean = (later + earlier) / (2 * charge), slope = (later - earlier) / (2 * charge);
            double drop = Math.Max(1 - WidestShare, 1 - mean - slope * narrowing);
            return Unknowns.OpeningOf(Math.Max(0, mean + slope / narrowing) / Math.Sqrt(drop));
        }

        double[] knots = Knots(delay, end);
        double top = TimeOf(KnotShares[^1]) + Width;
        double[] openings = [0, .. knots[1..].Select(time => Opening(Math.Min(time, top)))];
        return Unknowns.Nominal(speed, charge, Level, knots, openings);
    }

    // Knots at even steps of the rise, then ever further apart, so that the late curve cannot mimic an echo.
    private double[] Knots(double delay, double end)
    {
        double closest = Math.Max(1 / _trace.SampleRate, Width / 12), toe = TimeOf(KnotShares[0]) - Foot;
        List<double> knots = [Foot - delay - toe, Foot - delay, Foot - delay + toe / 2];
        foreach (double time in KnotShares.Select(share => TimeOf(share) - delay))
        {
            if (time - knots[^1] > 0.99 * closest)
            {
                knots.Add(time);
            }
        }

        for (double gap = Math.Max(closest, Width / 4); knots[^1] + 2 * gap < end; gap *= 1.9)
        {
            knots.Add(knots[^1] + gap);
        }

        return [.. knots, Math.Max(end, knots[^1] + closest)];
    }

    // Searches outward from the middle, since noise crosses the low shares long before the wave does.
    private double TimeOf(double share)
    {
        double head = Level + share * Height;
        int middle = _trace.IndexOf(Middle);
        return _trace.TimeOf(share < 0.5
            ? Array.FindLastIndex(_trace.Values, middle, value => value < head) + 1
            : Array.FindIndex(_trace.Values, middle, value => value >= head));
    }

    // Second differences see white noise even under the wave. Hum, or a filtered gauge, shows only in the quiet.
    private static double NoiseOf(double[] heads, double[] quiet)
    {
        const double MedianOfWhite = 0.6745 * 2.4495; // of |second difference|, over σ
        double white = Enumerable.Range(1, heads.Length - 2)
            .Select(i => Math.Abs(heads[i - 1] - 2 * heads[i] + heads[i + 1])).Median() / MedianOfWhite;
        return quiet.Length < 2 * QuietSamples ? white
            : quiet.StandardDeviation() is var spread && spread > 1.3 * white ? spread
            : Math.Min(white, 1.3 * spread);
    }
}
