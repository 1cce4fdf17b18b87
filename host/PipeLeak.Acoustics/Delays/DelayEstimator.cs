using PipeLeak.Acoustics.Conditioning;
using PipeLeak.Acoustics.Sources;

namespace PipeLeak.Acoustics.Delays;

/// <summary>
/// Measures a source's delay. The slope of its phase gives the delay roughly; the phase itself gives it finely, but
/// only up to a cycle and up to what the sensors add. Each account of the sensors counts by how well it fits both.
/// </summary>
internal sealed class DelayEstimator(Coherency coherency, DelayModel delays, Weighting weighting)
{
    // The prior odds that the sensors' mountings bend the phase. An estimate.
    private const double MountingOdds = 0.1;

    // The background hides part of a mounting's response, so the spectra give its phase only to this share.
    private const double MountingDoubt = 0.3;

    // In rad, and estimates: what no fit can see of well-matched sensors' phase, and of resonant ones'.
    private const double MatchedPhase = 0.02;
    private const double ResonantPhase = 0.6;

    private double[]? _mountingPhase;

    public DelayEstimate Estimate(Source source)
    {
        PhaseSample[] samples = Weigh(PhaseData.Of(source.Profile, delays.PhaseRates(source.Delay)), source.Profile);
        Explanation plain = new(samples) { HiddenPhase = MatchedPhase }, mounted = FromSpectra(samples, plain);
        List<Explanation> explanations = [plain, mounted];
        if (plain.Bend > 0 || mounted.Line.LogLikelihood > plain.Line.LogLikelihood + 3)
        {
            explanations.AddRange(ResonanceFit.Explain(samples, coherency)
                .Select(fit => fit with { Odds = fit.Odds * MountingOdds, HiddenPhase = ResonantPhase }));
        }

        // Where nothing fits to within chance, differences in likelihood are worth that much less.
        double temper = Math.Max(1, explanations.Min(explanation => explanation.ReducedChiSquared));
        double best = explanations.Max(explanation => explanation.Line.LogLikelihood);
        return new DelayEstimate(
        [
            .. explanations.SelectMany(explanation => explanation.Candidates(
                source.Delay, explanation.Odds * Math.Exp((explanation.Line.LogLikelihood - best) / temper))),
        ]);
    }

    private Explanation FromSpectra(PhaseSample[] samples, Explanation plain)
    {
        double[] phase = _mountingPhase ??= MinimumPhase.Difference(coherency);
        var mounted = new Explanation(samples.Without(sample => phase[sample.Cell]));
        double meanSquare =
            samples.Sum(sample => sample.Information * Math.Pow(phase[sample.Cell], 2)) / plain.Line.Information;
        return mounted with
        {
            Odds = MountingOdds,
            HiddenPhase = Math.Clamp(Math.Sqrt(meanSquare), MatchedPhase, ResonantPhase),
            ShiftVariance = Math.Pow(MountingDoubt * (mounted.Line.Shift - plain.Line.Shift), 2),
            PhaseVariance = MountingDoubt * MountingDoubt * meanSquare,
        };
    }

    private PhaseSample[] Weigh(PhaseSample[] samples, Profile profile) => weighting == Weighting.MaximumLikelihood
        ? samples
        : samples.Reweighted(sample => profile.Looks[sample.Cell] * profile.Coherence[sample.Cell]
            * weighting.Of(coherency, sample.Cell, profile.Coherence[sample.Cell]));
}
