namespace PipeLeak.Simulation.Board;

/// <summary>What a virtual sensor feels, on true time. Before and after it there is silence.</summary>
internal sealed class SensorSignal
{
    private const double LowestRate = 500;
    private const double HighestRate = 96_000;

    /// <summary>Makes a signal. The samples are not copied.</summary>
    /// <param name="samples">The converter's full scale is ±1, and it clips beyond. One count is 1/32,768.</param>
    /// <param name="rate">Samples in a true second: 500 to 96,000.</param>
    /// <param name="firstSecond">The GPS second at which sample 0 is felt. A survey may start then or later.</param>
    public SensorSignal(float[] samples, double rate, long firstSecond)
    {
        if (rate is not (>= LowestRate and <= HighestRate))
        {
            throw new ArgumentOutOfRangeException(nameof(rate), rate, "A sensor's rate must be 500 to 96,000 Hz.");
        }

        if (!Array.TrueForAll(samples, float.IsFinite))
        {
            throw new ArgumentException("A sensor's samples must be finite numbers.", nameof(samples));
        }

        Samples = samples;
        Rate = rate;
        FirstSecond = firstSecond;
    }

    public float[] Samples { get; }

    public double Rate { get; }

    public long FirstSecond { get; }
}
