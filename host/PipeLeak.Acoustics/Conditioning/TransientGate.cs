using System.Numerics.Tensors;
using PipeLeak.Acoustics.Dsp;

namespace PipeLeak.Acoustics.Conditioning;

/// <summary>Cuts the same moments out of both whitened stretches: gaps, knocks, traffic and loud taps.</summary>
/// <param name="plan">The frames and band of the record.</param>
/// <param name="dead">The blocks in which either sensor's samples never change.</param>
internal sealed class TransientGate(FramePlan plan, bool[] dead)
{
    // A swell too soft to show in one block shows in the mean of this many.
    private const int SwellBlocks = 17;
    private const int MarginBlocks = 2;

    // The quiet level is read this far up the sorted blocks, so more than half of them may be loud.
    private const double QuietShare = 0.35;
    private const double QuietDeviations = -0.385;

    // A street that is never still would leave nothing. Its limits are doubled until this share of it is kept.
    private const double WantedShare = 0.3;
    private const double GreatestLeniency = 16;

    private readonly int _blockLength = BlockLength(plan);

    /// <summary>The standard deviation of a block's power in steady noise, as a share of the mean.</summary>
    private double Scatter => 1 / Math.Sqrt(plan.Band.Width * _blockLength / plan.SampleRate);

    /// <summary>20 ms, or what it takes for a block's power to be steady within 20%.</summary>
    public static int BlockLength(FramePlan plan) =>
        (int)Math.Min(plan.SampleRate * Math.Max(0.02, 25 / plan.Band.Width), plan.Hop / 4);

    /// <summary>Silences what is loud in either stretch, and returns the samples left in each hop.</summary>
    public double[] Apply(Stretch a, Stretch b)
    {
        float[] loudnessA = Loudness(a.Samples), loudnessB = Loudness(b.Samples);
        double wanted = WantedShare * dead.AsSpan().Count(false);
        bool[] open = OpenEdges(loudnessA, loudnessB, leniency: 1);
        for (double leniency = 2; leniency <= GreatestLeniency && open.AsSpan().Count(true) < wanted; leniency *= 2)
        {
            open = OpenEdges(loudnessA, loudnessB, leniency);
        }

        Fade(a.Samples, open);
        Fade(b.Samples, open);
        double[] kept = new double[a.Frames];
        for (int block = 0; block < dead.Length; block++)
        {
            double share = (open[block] ? 0.5 : 0) + (open[block + 1] ? 0.5 : 0);
            kept[block * _blockLength / plan.Hop] += share * _blockLength;
        }

        return kept;
    }

    /// <summary>Each block's power over that of a quiet one.</summary>
    private float[] Loudness(ReadOnlySpan<float> samples)
    {
        float[] power = new float[dead.Length], live = new float[dead.Length];
        int liveCount = 0;
        for (int block = 0; block < power.Length; block++)
        {
            power[block] = TensorPrimitives.SumOfSquares(samples.Slice(block * _blockLength, _blockLength));
            live[liveCount] = power[block];
            liveCount += dead[block] ? 0 : 1;
        }

        float quantile = liveCount > 0 ? Order.Quantile(live.AsSpan(0, liveCount), QuietShare) : 0;
        if (quantile > 0)
        {
            TensorPrimitives.Multiply(power, (float)(1 + QuietDeviations * Scatter) / quantile, power);
        }

        return power;
    }

    /// <summary>Whether sound passes at the start of each block. Within a block it fades to the next one's.</summary>
    private bool[] OpenEdges(float[] loudnessA, float[] loudnessB, double leniency)
    {
        bool[] cut = [.. dead], open = new bool[dead.Length + 1];
        MarkLoud(loudnessA, leniency, cut);
        MarkLoud(loudnessB, leniency, cut);
        open.AsSpan(1, cut.Length - 1).Fill(true);
        for (int block = 0; block < cut.Length; block++)
        {
            if (cut[block])
            {
                int from = Math.Max(0, block + 1 - MarginBlocks), to = Math.Min(open.Length, block + 1 + MarginBlocks);
                open.AsSpan(from..to).Clear();
            }
        }

        return open;
    }

    private void MarkLoud(float[] loudness, double leniency, bool[] cut)
    {
        double knock = leniency * (1 + Math.Max(7 * Scatter, 0.6));
        double swell = leniency * SwellBlocks * (1 + Math.Max(6 * Scatter / Math.Sqrt(SwellBlocks), 0.3));
        double recent = 0;
        for (int block = 0; block < loudness.Length; block++)
        {
            cut[block] |= loudness[block] > knock;
            recent += Math.Min(loudness[block], knock);
            recent -= block >= SwellBlocks ? Math.Min(loudness[block - SwellBlocks], knock) : 0;
            if (recent > swell && block >= SwellBlocks / 2)
            {
                cut[block - SwellBlocks / 2] = true;
            }
        }
    }

    private void Fade(Span<float> samples, bool[] open)
    {
        ReadOnlySpan<float> riseAndFall = Windows.Sine(2 * _blockLength);
        for (int block = 0; block < dead.Length; block++)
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

        samples[(dead.Length * _blockLength)..].Clear();
    }
}
