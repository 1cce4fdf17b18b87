using System.Numerics.Tensors;
using PipeLeak.Acoustics.Dsp;

namespace PipeLeak.Acoustics.Conditioning;

/// <summary>Cuts the same moments out of both whitened stretches: gaps, knocks, traffic and loud taps.</summary>
internal sealed class TransientGate
{
    // A swell too soft to show in one block shows in the mean of this many.
    private const int SwellBlocks = 17;
    private const int MarginBlocks = 2;

    // The quiet level is read this far up the sorted blocks, so more than half of them may be loud.
    private const double QuietShare = 0.35;
    private const double QuietDeviations = -0.385;

    private readonly int _blockLength;
    private readonly double _scatter;
    private readonly bool[] _cut;

    /// <param name="plan">The frames and band of the record.</param>
    /// <param name="dead">The blocks in which either sensor's samples never change.</param>
    public TransientGate(FramePlan plan, bool[] dead)
    {
        _blockLength = BlockLength(plan);
        _scatter = 1 / Math.Sqrt(plan.Band.Width * _blockLength / plan.SampleRate);
        _cut = dead;
    }

    /// <summary>20 ms, or what it takes for a block's power to be steady within 20%.</summary>
    public static int BlockLength(FramePlan plan) =>
        (int)Math.Min(plan.SampleRate * Math.Max(0.02, 25 / plan.Band.Width), plan.Hop / 4);

    /// <summary>Silences what is loud in either stretch, and returns the samples left in each hop.</summary>
    public double[] Apply(Stretch a, Stretch b, int hop)
    {
        bool[] dead = [.. _cut];
        MarkLoud(a.Samples, dead);
        MarkLoud(b.Samples, dead);

        // The level at the start of each block; within a block it changes smoothly to the next one's.
        bool[] open = new bool[_cut.Length + 1];
        open.AsSpan(1, _cut.Length - 1).Fill(true);
        for (int block = 0; block < _cut.Length; block++)
        {
            if (_cut[block])
            {
                int from = Math.Max(0, block + 1 - MarginBlocks), to = Math.Min(open.Length, block + 1 + MarginBlocks);
                open.AsSpan(from..to).Clear();
            }
        }

        Fade(a.Samples, open);
        Fade(b.Samples, open);
        double[] kept = new double[a.Frames];
        for (int block = 0; block < _cut.Length; block++)
        {
            kept[block * _blockLength / hop] += _blockLength * ((open[block] ? 0.5 : 0) + (open[block + 1] ? 0.5 : 0));
        }

        return kept;
    }

    private void MarkLoud(ReadOnlySpan<float> samples, bool[] dead)
    {
        float[] power = new float[_cut.Length], live = new float[_cut.Length];
        int liveCount = 0;
        for (int block = 0; block < power.Length; block++)
        {
            power[block] = TensorPrimitives.SumOfSquares(samples.Slice(block * _blockLength, _blockLength));
            live[liveCount] = power[block];
            liveCount += dead[block] ? 0 : 1;
        }

        if (liveCount == 0)
        {
            return;
        }

        double quiet = Order.Quantile(live.AsSpan(0, liveCount), QuietShare) / (1 + QuietDeviations * _scatter);
        double knock = quiet * (1 + Math.Max(7 * _scatter, 0.6));
        double swell = quiet * SwellBlocks * (1 + Math.Max(6 * _scatter / Math.Sqrt(SwellBlocks), 0.3));
        double recent = 0;
        for (int block = 0; block < power.Length; block++)
        {
            _cut[block] |= power[block] > knock;
            recent += Math.Min(power[block], knock)
                - (block >= SwellBlocks ? Math.Min(power[block - SwellBlocks], knock) : 0);
            if (recent > swell && block >= SwellBlocks / 2)
            {
                _cut[block - SwellBlocks / 2] = true;
            }
        }
    }

    private void Fade(Span<float> samples, bool[] open)
    {
        ReadOnlySpan<float> riseAndFall = Windows.Sine(2 * _blockLength);
        for (int block = 0; block < _cut.Length; block++)
        {
            Span<float> part = samples.Slice(block * _blockLength, _blockLength);
            if (open[block] != open[block + 1])
            {
                TensorPrimitives.Multiply(part, riseAndFall.Slice(open[block] ? _blockLength : 0, _blockLength), part);
            }
            else if (!open[block])
            {
                part.Clear();
            }
        }

        samples[(_cut.Length * _blockLength)..].Clear();
    }
}
