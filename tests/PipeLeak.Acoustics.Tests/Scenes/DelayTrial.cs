using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using PipeLeak.Simulation;

namespace PipeLeak.Acoustics.Tests.Scenes;

/// <summary>The error of the delay over many records of one leak, beside the least that theory allows.</summary>
/// <param name="Found">The share of records in which exactly one leak was found.</param>
/// <param name="Error">The RMS error in those, in s.</param>
/// <param name="Bound">The Cramér–Rao bound, in s.</param>
internal sealed record DelayTrial(double Found, double Error, double Bound)
{
    public static DelayTrial Run(Band band, double decibels, int records)
    {
        // Without loss both sensors hear the same spectrum, so the coherence is known exactly.
        Scene scene = Scene.WithLeak(31, band.Low, band.High, decibels) with { Loss = 0 };
        NoiseSource leak = scene.Leaks[0];
        double delay = (2 * leak.Position - scene.Span.Length) / scene.Span.Sections[0].Speed;
        double[] errors =
            [.. scene.Surveys(records).Where(r => r.Leaks.Count == 1).Select(r => r.Leaks[0].Delay - delay)];
        return new DelayTrial((double)errors.Length / records, errors.RootMeanSquare(), CramerRao(scene, leak));
    }

    /// <summary>var(τ) ≥ 1 / (2T ∫ (2πf)² γ²/(1 − γ²) df), where γ = S/(S + N).</summary>
    private static double CramerRao(Scene scene, NoiseSource leak)
    {
        double level = Math.Pow(10, leak.SignalToNoiseDb / 20)
            * VirtualPipe.Background(Math.Sqrt(leak.Band.Low * leak.Band.High));
        double Information(double frequency)
        {
            double ratio = Math.Pow(level * leak.Shape(frequency) / VirtualPipe.Background(frequency), 2);
            return Math.Pow(Math.Tau * frequency * ratio, 2) / (1 + 2 * ratio);
        }

        return 1 / Math.Sqrt(2 * scene.Seconds * Integrate.GaussLegendre(Information, 1, scene.Rate / 2, 1024));
    }
}
