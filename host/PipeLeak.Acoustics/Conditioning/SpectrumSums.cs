using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using PipeLeak.Acoustics.Dsp;

namespace PipeLeak.Acoustics.Conditioning;

/// <summary>Welch's sums over a cleaned record. Their size does not depend on the record's length.</summary>
internal sealed class SpectrumSums(FramePlan plan, Arena arena, int slices)
{
    /// <summary>A × conj(B), summed apart over consecutive slices of the record to show what is steady.</summary>
    public Pooled[] Cross { get; } = [.. Enumerable.Range(0, slices).Select(_ => arena.Zeros(2 * plan.Bins))];

    /// <summary>The seconds of sound in each slice.</summary>
    public double[] SliceSeconds { get; } = new double[slices];

    public SensorSums A { get; } = new(plan, arena);

    public SensorSums B { get; } = new(plan, arena);

    /// <summary>The seconds for which each bin was free of tones and notches.</summary>
    public Pooled OpenSeconds { get; } = arena.Zeros(plan.Bins);

    public double Seconds => SliceSeconds.Sum();

    [MethodImpl(Lanes.Loop)]
    public void AddFrame(Spectrum a, Spectrum b, int slice, double seconds)
    {
        Spectrum cross = Cross[slice].Spectrum;
        Span<float> powerA = A.Power.Span, powerB = B.Power.Span;
        for (int k = 0; k < a.Length; k += Lanes.Count)
        {
            ComplexLanes x = a.Load(k), y = b.Load(k);
            cross.Store(k, cross.Load(k) + x * y.Conjugate());
            Lanes.Store(powerA, k, Lanes.Load(powerA, k) + x.Power());
            Lanes.Store(powerB, k, Lanes.Load(powerB, k) + y.Power());
        }

        SliceSeconds[slice] += seconds;
    }
}

/// <summary>One sensor's part of <see cref="SpectrumSums"/>.</summary>
internal sealed class SensorSums(FramePlan plan, Arena arena)
{
    /// <summary>The whitened power in each bin.</summary>
    public Pooled Power { get; } = arena.Zeros(plan.Bins);

    /// <summary>Seconds × the whitening's power gain. Dividing by it leaves no trace of the whitening.</summary>
    public Pooled Exposure { get; } = arena.Zeros(plan.Bins);

    /// <summary>What the input was multiplied by.</summary>
    public double Scale { get; set; }

    /// <summary>The share of the samples that sat at an extreme value.</summary>
    public double ClippedShare { get; set; }

    /// <summary>The seconds in which the samples never changed.</summary>
    public double DeadSeconds { get; set; }

    /// <summary>Counts seconds under a gain, which is overwritten.</summary>
    public void Expose(Span<float> gain, double seconds)
    {
        TensorPrimitives.Multiply(gain, gain, gain);
        TensorPrimitives.MultiplyAdd(gain, (float)seconds, Exposure.Span, Exposure.Span);
    }
}
