using System.Numerics.Tensors;
using PipeLeak.Acoustics.Dsp;

namespace PipeLeak.Acoustics.Conditioning;

/// <summary>
/// The cross-spectrum over the root of both smooth power spectra. A source of coherence γ and delay τ appears in it
/// as γ exp(−iωτ), and chance adds a variance of 1/(BT) to its mean over a band B, whatever the background's colour.
/// </summary>
internal sealed class Coherency
{
    private readonly SpectrumSums _sums;
    private readonly Pooled _normaliser;

    public Coherency(SpectrumSums sums, FramePlan plan, Arena arena)
    {
        _sums = sums;
        Plan = plan;
        Seconds = sums.Seconds;
        Coverage = sums.OpenSeconds;
        TensorPrimitives.Divide(Coverage.Span, (float)Seconds, Coverage.Span);
        OpenBins = plan.Cells.Sums(Coverage.Span);
        A = new SensorSpectrum(sums.A, Coverage.Span, plan, arena);
        B = new SensorSpectrum(sums.B, Coverage.Span, plan, arena);

        _normaliser = arena.Zeros(plan.Bins);
        TensorPrimitives.Multiply(A.Expected.Span, B.Expected.Span, _normaliser.Span);
        TensorPrimitives.Sqrt(_normaliser.Span, _normaliser.Span);
        SpectrumMath.DivideOrZero(Coverage.Span, _normaliser.Span, _normaliser.Span);

        Values = arena.Zeros(2 * plan.Bins);
        foreach (Pooled slice in sums.Cross)
        {
            Values.Spectrum.Add(slice.Spectrum);
        }

        Values.Spectrum.Scale(_normaliser.Span, Values.Spectrum);
    }

    public FramePlan Plan { get; }

    /// <summary>The seconds of sound behind it.</summary>
    public double Seconds { get; }

    /// <summary>The coherency in each bin, times that bin's <see cref="Coverage"/>.</summary>
    public Pooled Values { get; }

    /// <summary>The share of the record for which each bin was listened to.</summary>
    public Pooled Coverage { get; }

    /// <summary>The coverage summed over each cell.</summary>
    public float[] OpenBins { get; }

    public SensorSpectrum A { get; }

    public SensorSpectrum B { get; }

    /// <summary>The independent observations that one bin is worth: its width times the duration.</summary>
    public double LooksPerBin => Plan.BinWidth * Seconds;

    /// <summary>How strongly each slice of the record holds a pattern: 1 if as the whole record does.</summary>
    public IEnumerable<(double Strength, double Seconds)> Slices(Spectrum pattern)
    {
        using var scaled = Pooled.Uninitialised(2 * pattern.Length);
        pattern.Scale(_normaliser.Span, scaled.Spectrum);
        double energy = pattern.Dot(pattern);
        return
        [
            .. _sums.Cross.Zip(_sums.SliceSeconds, (cross, seconds) =>
                (cross.Spectrum.Dot(scaled.Spectrum) / energy * Seconds / seconds, seconds)),
        ];
    }
}
