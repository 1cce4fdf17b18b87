using PipeLeak.Pipes;

namespace PipeLeak.Hydraulics.Shots;

/// <summary>The head at a rig's gauge, evenly sampled, from before a shot until its echoes are back.</summary>
public sealed class ShotTrace
{
    /// <summary>Makes a trace.</summary>
    /// <param name="heads">In m of water. A constant offset does no harm.</param>
    /// <param name="sampleRate">In Hz.</param>
    /// <param name="start">The time of the first sample, in s. Results are on the same clock.</param>
    public ShotTrace(IEnumerable<double> heads, double sampleRate, double start = 0)
    {
        Values = [.. heads.Select(head => Require.Finite(head))];
        SampleRate = Require.Positive(sampleRate);
        Start = Require.Finite(start);
    }

    /// <summary>In m of water.</summary>
    public IReadOnlyList<double> Heads => Values;

    /// <summary>In Hz.</summary>
    public double SampleRate { get; }

    /// <summary>The time of the first sample, in s.</summary>
    public double Start { get; }

    internal double[] Values { get; }

    internal double End => TimeOf(Values.Length - 1);

    internal double TimeOf(double index) => Start + index / SampleRate;

    internal int IndexOf(double time) => (int)Math.Clamp(Math.Round((time - Start) * SampleRate), 0, Values.Length - 1);

    internal double At(double time)
    {
        double place = Math.Clamp((time - Start) * SampleRate, 0, Values.Length - 1);
        int index = Math.Min((int)place, Values.Length - 2);
        return double.Lerp(Values[index], Values[index + 1], place - index);
    }

    internal ShotTrace Between(double from, double to) =>
        new(Values[IndexOf(from)..(IndexOf(to) + 1)], SampleRate, TimeOf(IndexOf(from)));

    /// <summary>Averages whole blocks of samples, down to no less than the given rate.</summary>
    internal ShotTrace Thinned(double rate)
    {
        int block = Math.Max(1, (int)(SampleRate / rate));
        IEnumerable<double> means = Values.Chunk(block).Take(Values.Length / block).Select(Enumerable.Average);
        return block == 1 ? this : new ShotTrace(means, SampleRate / block, TimeOf((block - 1) / 2.0));
    }
}
