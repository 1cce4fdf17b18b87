namespace PipeLeak.Pipes;

/// <summary>What one sensor felt, evenly sampled. It is read in pieces, so it need not fit in memory.</summary>
public abstract class Signal
{
    /// <summary>Describes a signal.</summary>
    /// <param name="sampleRate">Samples a second.</param>
    /// <param name="length">The number of samples.</param>
    protected Signal(double sampleRate, long length)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        SampleRate = Require.Positive(sampleRate);
        Length = length;
    }

    /// <summary>Samples a second.</summary>
    public double SampleRate { get; }

    /// <summary>The number of samples.</summary>
    public long Length { get; }

    /// <summary>The duration, in s.</summary>
    public double Seconds => Length / SampleRate;

    /// <summary>Wraps samples in any unit, without copying them. A run of equal values counts as a gap.</summary>
    public static Signal FromSamples(ReadOnlyMemory<float> samples, double sampleRate) =>
        new InMemory(samples, sampleRate);

    /// <summary>Fills <paramref name="destination"/> from sample <paramref name="start"/> on.</summary>
    /// <remarks>The range must lie within the signal.</remarks>
    public abstract void Read(long start, Span<float> destination);

    private sealed class InMemory(ReadOnlyMemory<float> samples, double sampleRate) : Signal(sampleRate, samples.Length)
    {
        public override void Read(long start, Span<float> destination) =>
            samples.Span.Slice(checked((int)start), destination.Length).CopyTo(destination);
    }
}
