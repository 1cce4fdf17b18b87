using System.Numerics.Tensors;
using PipeLeak.Acoustics.Conditioning;
using PipeLeak.Acoustics.Dsp;

namespace PipeLeak.Acoustics.Sources;

/// <summary>
/// Tells an echo from a second leak. An echo is the same sound twice at one sensor, so it ripples that sensor's own
/// spectrum, at a period set by its extra delay. Two independent sounds leave no ripple.
/// </summary>
internal sealed class EchoTest(Coherency coherency)
{
    // An echo's ripple over its peak in the coherency is √(ρ₁/ρ₂), with ρ the sound's share of the power at the
    // echo's sensor and at the other. This value allows the echo's sensor to be 8 dB the worse; it is never below γ.
    private const double FaintestRipple = 0.4;

    // In standard deviations: a ripple that chance does not reach, and the margin for ruling one out.
    private const double SureRipple = 4.5;
    private const double Margin = 1.5;

    /// <param name="source">The suspect.</param>
    /// <param name="original">A stronger source.</param>
    /// <returns>True unless an echo can be ruled out, since a false leak costs a hole.</returns>
    public bool IsEcho(Source source, Source original)
    {
        Profile own = source.Profile;
        if (own.Mean(cell => original.Profile.Coherence[cell] > 0.9 * source.SizeIn(cell) ? 1 : 0) < 0.6)
        {
            // An echo is fainter than its original at most frequencies.
            return false;
        }

        using Pooled pattern = RipplePattern(source, original);
        double size = Math.Sqrt(2 * coherency.LooksPerBin * pattern.Spectrum.Dot(pattern.Spectrum));
        double atA = size * Ripple(coherency.A, pattern.Spectrum), atB = size * Ripple(coherency.B, pattern.Spectrum);
        if (Math.Max(Math.Abs(atA), Math.Abs(atB)) > Math.Max(SureRipple, 0.12 * size))
        {
            return true;
        }

        double loudness = own.Mean(cell => original.Profile.Coherence[cell]);
        if (source.Shrinkage is not null)
        {
            // Cancelling also turns a ripple of the background into a peak. That would make the two sum to −size/γ.
            return atA + atB < -0.4 * size / loudness;
        }

        return (source.Delay > original.Delay ? atA : atB) > Math.Max(FaintestRipple, loudness) * size - Margin;
    }

    /// <summary>The suspect's model with the original's phase taken out: γ r exp(−iω × extra delay).</summary>
    private static Pooled RipplePattern(Source source, Source original)
    {
        var pattern = Pooled.Uninitialised(source.Model.Span.Length);
        using var magnitude = Pooled.Uninitialised(pattern.Spectrum.Length);
        original.Model.Spectrum.Power(magnitude.Span);
        TensorPrimitives.Sqrt(magnitude.Span, magnitude.Span);
        source.Model.Spectrum.MultiplyConjugate(original.Model.Spectrum, pattern.Spectrum);
        SpectrumMath.DivideOrZero(pattern.Spectrum.Re, magnitude.Span, pattern.Spectrum.Re);
        SpectrumMath.DivideOrZero(pattern.Spectrum.Im, magnitude.Span, pattern.Spectrum.Im);
        return pattern;
    }

    /// <summary>How many times the pattern is present in the logarithm of a sensor's power.</summary>
    private static double Ripple(SensorSpectrum sensor, Spectrum pattern)
    {
        using var weights = Pooled.Uninitialised(pattern.Length);
        pattern.Power(weights.Span);
        ReadOnlySpan<float> level = sensor.LogPower;
        double energy = TensorPrimitives.Sum<float>(weights.Span);
        double meanLevel = TensorPrimitives.Dot<float>(weights.Span, level) / energy;
        return (TensorPrimitives.Dot<float>(pattern.Re, level) - meanLevel * TensorPrimitives.Sum<float>(pattern.Re))
            / energy;
    }
}
