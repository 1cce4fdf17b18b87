namespace PipeLeak.Acoustics.Delays;

/// <summary>
/// A sensor on its magnet or valve key, as a mass on a spring: H = 1 / (1 − r² + ir/Q), with r = ω/ω₀.
/// </summary>
/// <param name="LogRate">ln ω₀, with ω₀ in rad/s.</param>
/// <param name="LogQuality">ln Q.</param>
internal readonly record struct Resonance(double LogRate, double LogQuality)
{
    private readonly double _rate = Math.Exp(LogRate);
    private readonly double _quality = Math.Exp(LogQuality);

    /// <summary>The phase of H in rad, and its derivatives by the two parameters.</summary>
    public (double Phase, double ByRate, double ByQuality) At(double rate)
    {
        double r = rate / _rate, real = 1 - r * r, imaginary = r / _quality;
        double power = real * real + imaginary * imaginary;
        return (-Math.Atan2(imaginary, real), imaginary * (1 + r * r) / power, imaginary * real / power);
    }
}
