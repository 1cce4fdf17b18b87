using System.Numerics.Tensors;
using PipeLeak.Acoustics.Conditioning;
using PipeLeak.Acoustics.Delays;
using PipeLeak.Acoustics.Dsp;
using PipeLeak.Acoustics.Sources;
using PipeLeak.Pipes;

namespace PipeLeak.Acoustics.Reporting;

/// <summary>Draws the curves that let a person judge a result.</summary>
internal static class EvidenceBuilder
{
    private const int Points = 600;

    // The correlation is shown this share of the span past each sensor.
    private const double Overhang = 0.05;

    public static Evidence Build(Hearing hearing, PipeSpan span, Weighting weighting)
    {
        Coherency coherency = hearing.Coherency;
        Source[] sources = [.. hearing.Sources.Where(source => source.IsIndependent)];
        int[] cells = [.. Enumerable.Range(0, coherency.Plan.Cells.Count)];
        double[] distances =
            [.. Enumerable.Range(0, Points + 1).Select(i => span.Length * double.Lerp(-Overhang, 1 + Overhang, (double)i / Points))];
        double Coherence(int cell) => Math.Min(0.99, sources.Sum(source => source.Profile.Coherence[cell]));
        float[] weights = [.. cells.Select(cell =>
            sources.Length == 0 && weighting == Weighting.MaximumLikelihood ? 1 : (float)weighting.Of(coherency, cell, Coherence(cell)))];
        return new Evidence
        {
            Frequencies = coherency.Plan.Frequencies,
            SpectrumA = Decibels(coherency.A),
            SpectrumB = Decibels(coherency.B),
            Coherence = SquaredCoherence(coherency),
            Band = sources.Length == 0
                ? coherency.Plan.Band
                : new Band(sources.Min(source => source.Profile.Band.Low), sources.Max(source => source.Profile.Band.High)),
            Distances = distances,
            Correlation = Correlation(hearing, weights, [.. distances.Select(distance => DelayAt(span, distance))]),
        };
    }

    private static double[] Decibels(SensorSpectrum sensor) =>
        Array.ConvertAll(sensor.Smooth, power => 10 * Math.Log10(Math.Max(power * sensor.DensityScale, 1e-300)));

    private static double[] SquaredCoherence(Coherency coherency)
    {
        // The mean square of the sine window's autocorrelation: what chance leaves in one bin, per look.
        const double ChancePerLook = 0.587;
        using var power = Pooled.Uninitialised(coherency.Plan.Bins);
        coherency.Values.Spectrum.Power(power.Span);
        double chance = Math.Min(ChancePerLook / coherency.LooksPerBin, 0.9);
        return [.. coherency.Plan.Cells.Sums(power.Span).Zip(coherency.OpenBins, (sum, bins) =>
            bins > 0 ? Math.Clamp((sum / bins - chance) / (1 + chance), 0, 1) : 0)];
    }

    /// <summary>Continues the delay past the sensors, as <see cref="PipeSpan.PositionOf"/> does.</summary>
    private static double DelayAt(PipeSpan span, double position)
    {
        double past = position - Math.Clamp(position, 0, span.Length);
        return span.DelayAt(position) + 2 * past / span.Sections[past < 0 ? 0 : span.Sections.Count - 1].Speed;
    }

    private static double[] Correlation(Hearing hearing, float[] cellWeights, double[] delays)
    {
        Coherency coherency = hearing.Coherency;
        FramePlan plan = coherency.Plan;
        using Pooled weights = Pooled.Zeros(plan.Bins), lags = Pooled.Zeros(2 * plan.Bins);
        TensorPrimitives.Divide(cellWeights, Math.Max(cellWeights.Max(), float.Epsilon), cellWeights);
        plan.Cells.Interpolate(cellWeights, weights.Span);

        // Aligning on the strongest source takes the pipe's dispersion out of its peak.
        double origin = hearing.Sources.Count > 0 ? hearing.Sources[0].Delay : 0;
        hearing.Delays.FillPhasor(origin, lags.Spectrum);
        coherency.Values.Spectrum.MultiplyConjugate(lags.Spectrum, lags.Spectrum);
        lags.Spectrum.Scale(weights.Span, lags.Spectrum);
        ComplexFft.OfSize(plan.Bins).Backward(lags.Spectrum);
        Span<float> power = lags.Spectrum.Re;
        lags.Spectrum.Power(power);

        TensorPrimitives.Multiply(weights.Span, weights.Span, weights.Span);
        double chance = TensorPrimitives.Dot<float>(weights.Span, coherency.Coverage.Span) / coherency.LooksPerBin;
        double[] envelope = new double[delays.Length];
        for (int i = 0; i < envelope.Length; i++)
        {
            double Lag(int point) => (delays[Math.Clamp(point, 0, delays.Length - 1)] - origin) * plan.SampleRate / 2;
            envelope[i] = Math.Sqrt(Highest(power, (Lag(i - 1) + Lag(i)) / 2, (Lag(i) + Lag(i + 1)) / 2) / Math.Max(chance, 1e-30));
        }

        return envelope;
    }

    /// <summary>The most that a circular curve reaches between two positions, so that no narrow peak is lost.</summary>
    private static double Highest(ReadOnlySpan<float> curve, double from, double to)
    {
        int wrap = curve.Length - 1, before = (int)Math.Floor((from + to) / 2);
        double highest = double.Lerp(curve[before & wrap], curve[(before + 1) & wrap], (from + to) / 2 - before);
        for (int i = (int)Math.Ceiling(from); i < to; i++)
        {
            highest = Math.Max(highest, curve[i & wrap]);
        }

        return highest;
    }
}
