using PipeLeak.Acoustics.Conditioning;
using PipeLeak.Acoustics.Sources;

namespace PipeLeak.Acoustics.Delays;

/// <summary>
/// Measures a source's delay. The slope of its phase gives the delay roughly; the phase itself gives it finely, but
/// only up to a cycle and up to what the sensors add. Each explanation counts by how well it fits both.
/// </summary>
internal sealed class DelayEstimator(Coherency coherency, DelayModel delays, Weighting weighting)
{
    // Prior probabilities, which are estimates: the sensors agree in phase, are opposed, or differ by anything.
    private const double Agreeing = 0.72;
    private const double Opposed = 0.2;
    private const double Arbitrary = 0.08;

    // The prior odds that the sensors' mountings bend the phase.
    private const double MountingOdds = 0.1;

    private double[]? _mountingPhase;

    public DelayEstimate Estimate(Source source)
    {
        PhaseSample[] samples = Weigh(PhaseData.Of(source.Profile, delays.PhaseRates(source.Delay)), source.Profile);
        double[] mounting = _mountingPhase ??= MinimumPhase.Difference(coherency);
        List<Explanation> explanations =
        [
            new(samples, 1),
            new(samples.Without(sample => mounting[sample.Cell]), MountingOdds),
        ];

        // Where nothing fits to within chance, differences in likelihood are worth that much less.
        double temper = Math.Max(1, explanations.Min(explanation => explanation.ChiSquared / explanation.Freedom));
        double best = explanations.Max(explanation => explanation.Line.LogLikelihood);
        return new DelayEstimate(
        [
            .. explanations.SelectMany(explanation => Cycles(
                explanation, source.Delay, explanation.Odds * Math.Exp((explanation.Line.LogLikelihood - best) / temper))),
        ]);
    }

    private static IEnumerable<DelayCandidate> Cycles(Explanation explanation, double origin, double weight)
    {
        PhaseLine line = explanation.Line;
        double phaseVariance = 1 / line.Information + explanation.BendVariance;
        double rough = origin + line.Shift, roughVariance = phaseVariance / (line.RateSpread * line.RateSpread);
        double fineVariance = phaseVariance / (line.MeanRate * line.MeanRate), variance = roughVariance + fineVariance;
        yield return new DelayCandidate(rough, Math.Sqrt(roughVariance), weight * Arbitrary / (2 * Math.PI));

        double halfCycle = Math.PI / line.MeanRate, inPhase = origin - line.Phase / line.MeanRate;
        int nearest = (int)Math.Round((rough - inPhase) / halfCycle), reach = 1 + (int)Math.Min(4 * Math.Sqrt(variance) / halfCycle, 100);
        for (int halves = nearest - reach; halves <= nearest + reach; halves++)
        {
            double fine = inPhase + halves * halfCycle, gap = fine - rough;
            double density = Math.Exp(-gap * gap / (2 * variance)) / Math.Sqrt(2 * Math.PI * variance) / line.MeanRate;
            yield return new DelayCandidate(
                rough + gap * roughVariance / variance,
                Math.Sqrt(roughVariance * fineVariance / variance),
                weight * density * (halves % 2 == 0 ? Agreeing : Opposed));
        }
    }

    private PhaseSample[] Weigh(PhaseSample[] samples, Profile profile) => weighting == Weighting.MaximumLikelihood
        ? samples
        : samples.Reweighted(sample => profile.Looks[sample.Cell] * profile.Coherence[sample.Cell]
            * weighting.Of(coherency, sample.Cell, profile.Coherence[sample.Cell]));

    /// <summary>The phases with one account of the sensors taken out, and how straight that leaves them.</summary>
    private sealed class Explanation
    {
        public Explanation(PhaseSample[] samples, double odds)
        {
            Odds = odds;
            Line = PhaseLine.Fit(samples);
            (ChiSquared, Freedom) = Line.Misfit(samples);
        }

        public double Odds { get; }

        public PhaseLine Line { get; }

        public double ChiSquared { get; }

        public int Freedom { get; }

        /// <summary>The mean square phase, in rad², that chance does not explain. Averaging does not shrink it.</summary>
        public double BendVariance => Math.Max(0, ChiSquared - Freedom - 3 * Math.Sqrt(2.0 * Freedom)) / Line.Information;
    }
}
