using System.Numerics;
using PipeLeak.Acoustics;

namespace PipeLeak.Simulation;

/// <summary>Something that hisses on a <see cref="VirtualPipe"/>: a leak, a pump or a tap.</summary>
/// <param name="Position">In m from A. Below zero or past the span's length, it is outside the span.</param>
/// <param name="Band">The half-power edges of its sound.</param>
/// <param name="SignalToNoiseDb">Its level over the background in mid-band, at the farther sensor.</param>
internal sealed record NoiseSource(double Position, Band Band, double SignalToNoiseDb)
{
    /// <summary>When it runs, in s. Always, by default.</summary>
    public (double From, double To)? Running { get; init; }

    /// <summary>The amplitude spectrum of a third-order Butterworth band-pass.</summary>
    public double Shape(double frequency)
    {
        double detuning = (frequency * frequency - Band.Low * Band.High) / (frequency * (Band.High - Band.Low));
        return 1 / Math.Sqrt(1 + Math.Pow(detuning, 6));
    }
}

/// <summary>How a sensor's place and mounting colour the sound that reaches it along the pipe.</summary>
/// <param name="frequency">In Hz.</param>
internal delegate Complex Mounting(double frequency);
