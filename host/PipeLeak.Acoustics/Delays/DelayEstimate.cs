using MathNet.Numerics;
using PipeLeak.Pipes;

namespace PipeLeak.Acoustics.Delays;

/// <summary>One value that a delay may have, in s, with its standard deviation and its probability.</summary>
internal readonly record struct DelayCandidate(double Delay, double Deviation, double Probability);

/// <summary>A delay's probability distribution: normal around each cycle that the correlation peak may be.</summary>
internal sealed class DelayEstimate
{
    private readonly DelayCandidate[] _candidates;

    public DelayEstimate(IReadOnlyList<DelayCandidate> candidates)
    {
        double total = candidates.Sum(candidate => candidate.Probability);
        _candidates =
        [
            .. candidates.Where(candidate => candidate.Probability > 1e-4 * total)
                .Select(candidate => candidate with { Probability = candidate.Probability / total }),
        ];

        // When no cycle is a clear favourite, the mean is nearer the truth than a guess among them.
        DelayCandidate best = _candidates.MaxBy(candidate => candidate.Probability);
        Value = ProbabilityWithin(best.Delay, 3 * best.Deviation) > 0.5
            ? best.Delay
            : _candidates.Sum(candidate => candidate.Probability * candidate.Delay)
                / _candidates.Sum(candidate => candidate.Probability);
    }

    /// <summary>The best single value, in s.</summary>
    public double Value { get; }

    /// <summary>The deviation of a normal distribution with the same 95% interval, in s.</summary>
    public double Deviation => Interval() is var (low, high) ? (high - low) / (2 * Confidence.Z95) : 0;

    /// <summary>The central 95%, in s, after adding an independent normal error.</summary>
    public (double Low, double High) Interval(double otherDeviation = 0) =>
        (Math.Min(Value, Quantile(0.025, otherDeviation)), Math.Max(Value, Quantile(0.975, otherDeviation)));

    public double ProbabilityWithin(double delay, double distance) =>
        Below(delay + distance, 0) - Below(delay - distance, 0);

    private double Below(double delay, double otherDeviation)
    {
        double sum = 0;
        foreach (DelayCandidate candidate in _candidates)
        {
            double deviation =
                Math.Sqrt(2 * (candidate.Deviation * candidate.Deviation + otherDeviation * otherDeviation));
            sum += candidate.Probability * SpecialFunctions.Erfc((candidate.Delay - delay) / deviation) / 2;
        }

        return sum;
    }

    private double Quantile(double share, double otherDeviation)
    {
        double low = _candidates.Min(candidate => candidate.Delay - 3 * (candidate.Deviation + otherDeviation));
        double high = _candidates.Max(candidate => candidate.Delay + 3 * (candidate.Deviation + otherDeviation));
        for (int halving = 0; halving < 20; halving++)
        {
            double middle = (low + high) / 2;
            (low, high) = Below(middle, otherDeviation) < share ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }
}
