namespace PipeLeak.Acoustics.Delays;

/// <summary>
/// One account of what the sensors add to a source's phase, and the line left when that is taken out.
/// </summary>
internal sealed record Explanation
{
    // Prior probabilities, which are estimates: beyond this account the sensors agree, are opposed, or differ freely.
    private const double Agreeing = 0.72;
    private const double Opposed = 0.2;
    private const double Arbitrary = 0.08;

    private readonly double _chiSquared;
    private readonly int _freedom;

    /// <param name="samples">The phases, with the account taken out.</param>
    /// <param name="shift">Where to start looking for the line's slope, in s.</param>
    public Explanation(PhaseSample[] samples, double shift = 0)
    {
        Line = PhaseLine.Fit(samples, shift);
        (_chiSquared, _freedom) = Line.Misfit(samples);
    }

    public PhaseLine Line { get; }

    /// <summary>Its prior odds, including the price of any parameters that it fitted.</summary>
    public double Odds { get; init; } = 1;

    /// <summary>What the account's own uncertainty adds to the variance of the line's shift, in s².</summary>
    public double ShiftVariance { get; init; }

    /// <summary>The same for the line's phase, in rad².</summary>
    public double PhaseVariance { get; init; }

    /// <summary>The covariance of the two, in rad·s.</summary>
    public double Covariance { get; init; }

    /// <summary>The standard deviation, in rad, of a phase that grows with frequency and so passes for delay.</summary>
    public double HiddenPhase { get; init; }

    /// <summary>Near one if the line fits to within chance.</summary>
    public double ReducedChiSquared => _chiSquared / _freedom;

    /// <summary>The mean square phase, in rad², that chance does not explain. Averaging does not shrink it.</summary>
    public double Bend => Math.Max(0, _chiSquared - _freedom - 3 * Math.Sqrt(2.0 * _freedom)) / Line.Information;

    /// <summary>The shifts at which the line passes through zero or half a turn at zero frequency.</summary>
    /// <param name="origin">The delay that was taken out of the phases, in s.</param>
    /// <param name="weight">The probability of this explanation, up to a common factor.</param>
    public IEnumerable<DelayCandidate> Candidates(double origin, double weight)
    {
        double rate = Line.MeanRate, noise = 1 / Line.Information + Bend, rough = origin + Line.Shift;
        double roughVariance = noise / (Line.RateSpread * Line.RateSpread) + ShiftVariance;
        double hidden = Math.Pow(HiddenPhase / rate, 2);
        yield return new DelayCandidate(rough, Math.Sqrt(roughVariance + hidden), weight * Arbitrary / (2 * Math.PI));

        // The line's intercept is jointly normal with its shift, so fixing the one narrows the other.
        double intercept = Line.Phase + rate * Line.Shift, covariance = rate * roughVariance + Covariance;
        double variance = noise + PhaseVariance + rate * rate * roughVariance + 2 * rate * Covariance;
        double deviation = Math.Sqrt(roughVariance - covariance * covariance / variance + hidden);
        int nearest = (int)Math.Round(intercept / Math.PI);
        int reach = 1 + (int)Math.Min(4 * Math.Sqrt(variance) / Math.PI, 100);
        for (int halfTurns = nearest - reach; halfTurns <= nearest + reach; halfTurns++)
        {
            double gap = halfTurns * Math.PI - intercept;
            double density = Math.Exp(-gap * gap / (2 * variance)) / Math.Sqrt(2 * Math.PI * variance);
            double prior = halfTurns % 2 == 0 ? Agreeing : Opposed;
            yield return new DelayCandidate(rough + gap * covariance / variance, deviation, weight * prior * density);
        }
    }
}
