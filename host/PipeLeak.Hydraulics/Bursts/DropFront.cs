namespace PipeLeak.Hydraulics.Bursts;

/// <summary>The leading edge of a pressure drop. Only its foot is timed, since echoes distort what follows.</summary>
/// <param name="Onset">Where the foot, drawn back as a line, meets the level before it. In s from sample 0.</param>
/// <param name="FootTime">From 10% to 40% of the drop, in s.</param>
/// <param name="Drop">In Pa.</param>
/// <param name="Noise">The standard deviation of the pressure before it, in Pa.</param>
internal sealed record DropFront(double Onset, double FootTime, double Drop, double Noise)
{
    private const double Lower = 0.1, Upper = 0.4;

    /// <summary>In s. A slower change is no front, and would not trigger a node either.</summary>
    private const double LongestFall = 0.1;

    /// <summary>The lower level then stands two standard deviations clear of the noise.</summary>
    private const double LeastDropOverNoise = 20;

    /// <summary>The first change of this share of the largest is the direct wave: an echo can be larger.</summary>
    private const double DirectShare = 0.25;

    /// <summary>The standard deviation that the noise gives the onset, in s.</summary>
    public double Jitter =>
        Noise * FootTime / ((Upper - Lower) * Drop) * double.Hypot(Upper, Lower) / (Upper - Lower);

    /// <summary>The first front, or null if there is none, it is a rise, or it comes in the first 0.3 s.</summary>
    /// <param name="pascals">Evenly sampled.</param>
    /// <param name="rate">Samples a second.</param>
    public static DropFront? Find(double[] pascals, double rate)
    {
        int reach = (int)Math.Ceiling(LongestFall * rate);
        double[] steady = WithoutSpikes(pascals);
        double[] falls = [.. steady.Zip(steady.Skip(reach), (before, after) => before - after)];
        double threshold = DirectShare * falls.Select(Math.Abs).DefaultIfEmpty().Max();
        int start = Array.FindIndex(falls, fall => Math.Abs(fall) > threshold), seen = start + reach;
        if (start < 2 * reach || falls[start] < 0)
        {
            return null;
        }

        double[] quiet = steady[(start - (2 * reach))..start];
        double level = quiet.Average(), noise = Math.Sqrt(quiet.Average(value => Math.Pow(value - level, 2)));
        double drop = level - FirstTrough(steady, seen, reach, level, noise);
        if (drop <= LeastDropOverNoise * noise)
        {
            return null;
        }

        int past = Array.FindIndex(steady, start, value => value <= level - (Upper * drop));
        double upper = Crossing(steady, past, level - (Upper * drop)) / rate;
        double lower = Crossing(steady, past, level - (Lower * drop)) / rate;
        return new DropFront(lower - ((upper - lower) * Lower / (Upper - Lower)), upper - lower, drop, noise);
    }

    /// <summary>A running median of three, which leaves a falling edge exactly as it is.</summary>
    private static double[] WithoutSpikes(double[] samples) =>
    [
        .. samples.Select((value, n) =>
        {
            double before = samples[Math.Max(n - 1, 0)], after = samples[Math.Min(n + 1, samples.Length - 1)];
            return Math.Clamp(value, Math.Min(before, after), Math.Max(before, after));
        }),
    ];

    /// <summary>The pressure at which the fall pauses for as long as it has lasted, before echoes add to it.</summary>
    private static double FirstTrough(double[] samples, int seen, int reach, double level, double noise)
    {
        int last = samples.Length - 1, foot = (int)Crossing(samples, seen, level - (Lower * (level - samples[seen])));
        int end = seen;
        while (end < Math.Min(last, seen + reach))
        {
            double further = samples[end] - samples[Math.Min(last, end + Math.Max(2, (end - foot) / 2))];
            if (further <= Math.Max(Lower * (level - samples[end]), noise))
            {
                break;
            }

            end++;
        }

        return samples[end];
    }

    /// <summary>Where the pressure last fell through a level before a sample that is under it.</summary>
    private static double Crossing(double[] samples, int under, double level)
    {
        int above = Array.FindLastIndex(samples, under, value => value > level);
        return above < 0 || above == under
            ? under
            : above + ((samples[above] - level) / (samples[above] - samples[above + 1]));
    }
}
