using System.Numerics;
using MathNet.Numerics.Distributions;
using PipeLeak.Acoustics.Dsp;
using PipeLeak.Pipes;

namespace PipeLeak.Simulation;

/// <summary>What two sensors feel on a simulated pipe: their own background, plus the sources added to it.</summary>
internal sealed class VirtualPipe
{
    // Ground noise rises below this frequency, in Hz, over a flat electronic floor of unit variance.
    private const double RumbleCorner = 30;

    private readonly Random _random;
    private readonly RealFft _fft;

    public VirtualPipe(PipeSpan span, double sampleRate, double seconds, int seed)
    {
        Span = span;
        SampleRate = Require.Positive(sampleRate);
        int length = (int)(Require.Positive(seconds) * sampleRate);
        _random = new Random(seed);
        _fft = RealFft.OfSize((int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(length, RealFft.SmallestSize)));
        A = new float[length];
        B = new float[length];
        AddFiltered(A, WhiteNoise(), frequency => Background(frequency));
        AddFiltered(B, WhiteNoise(), frequency => Background(frequency));
    }

    public PipeSpan Span { get; }

    public double SampleRate { get; }

    /// <summary>The samples at sensor A.</summary>
    public float[] A { get; }

    /// <summary>The samples at sensor B.</summary>
    public float[] B { get; }

    /// <summary>Amplitude falls as exp(−loss × ω × travel time): about 0.001 on metal and 0.03 on plastic.</summary>
    public double Loss { get; init; } = 0.001;

    public Mounting MountingA { get; init; } = _ => 1;

    public Mounting MountingB { get; init; } = _ => 1;

    public VirtualPipe Add(NoiseSource source)
    {
        float[] sound = WhiteNoise();
        if (source.Running is (double from, double to))
        {
            sound.AsSpan(0, (int)(from * SampleRate)).Clear();
            sound.AsSpan(Math.Min(sound.Length, (int)(to * SampleRate))).Clear();
        }

        double centre = Math.Sqrt(source.Band.Low * source.Band.High);
        (double toA, double toB) = Span.TravelTimes(source.Position, centre);
        double gain = Math.Pow(10, source.SignalToNoiseDb / 20) * Background(centre)
            / Travel(centre, Math.Max(toA, toB)).Magnitude;
        Complex Arriving(double f, double seconds) => gain * source.Shape(f) * Travel(f, seconds);
        AddFiltered(A, sound, f => MountingA(f) * Arriving(f, Span.TravelTimes(source.Position, f).ToA));
        AddFiltered(B, sound, f => MountingB(f) * Arriving(f, Span.TravelTimes(source.Position, f).ToB));
        return this;
    }

    /// <summary>The amplitude spectrum of the noise at each sensor, over its flat floor.</summary>
    public static double Background(double frequency) => double.Hypot(1, RumbleCorner / Math.Max(frequency, 2));

    private Complex Travel(double frequency, double seconds) => double.IsFinite(seconds)
        ? Complex.Exp(-2 * Math.PI * frequency * seconds * new Complex(Loss, 1))
        : Complex.Zero;

    private float[] WhiteNoise()
    {
        double[] noise = new double[_fft.Size];
        Normal.Samples(_random, noise, 0, 1);
        return Array.ConvertAll(noise, value => (float)value);
    }

    private void AddFiltered(float[] sensor, float[] sound, Func<double, Complex> response)
    {
        float[] buffer = new float[_fft.Size];
        var spectrum = new Spectrum(buffer);
        _fft.Forward(sound, spectrum);
        spectrum[0] = 0;
        for (int bin = 1; bin < spectrum.Length; bin++)
        {
            spectrum[bin] *= response(bin * SampleRate / _fft.Size);
        }

        _fft.Inverse(spectrum, buffer);
        for (int i = 0; i < sensor.Length; i++)
        {
            sensor[i] += buffer[i];
        }
    }
}
