using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using PipeLeak.Acoustics.Dsp;

namespace PipeLeak.Acoustics.Conditioning;

/// <summary>A sensor's steady sound, learnt from its quiet frames: a smooth floor, and the tones above it.</summary>
internal sealed class Background : IDisposable
{
    // A frame is quiet when within this factor of the lower quartile of the frames' levels.
    private const float QuietFactor = 1.25f;

    // Power ratio. Further down than this lies only leakage of louder bands, which whitening would amplify.
    private const float DynamicRange = 1e8f;

    private readonly FramePlan _plan;
    private readonly Cells _cells;
    private readonly Pooled _power;
    private readonly float[] _floor;
    private readonly int _quietFrames;

    public Background(Stretch stretch, FramePlan plan)
    {
        _plan = plan;
        _cells = new Cells(plan.FirstBin..plan.EndBin, leastBins: 10, quality: 16);
        _power = Pooled.Zeros(plan.Bins);
        foreach (int frame in QuietFrames(stretch))
        {
            AddPower(stretch.Spectrum(frame), _power.Span);
            _quietFrames++;
        }

        TensorPrimitives.Divide(_power.Span, _quietFrames, _power.Span);
        _floor = SmoothFloor();
    }

    /// <summary>Zeroes the bins that a tone occupies, or that hold nothing.</summary>
    public void Exclude(Span<float> mask)
    {
        // Chance lifts a bin this far over the floor about once in 10⁵ bins.
        float toneFactor = 3 + 14f / _quietFrames, silence = _floor.Max() / DynamicRange;
        ReadOnlySpan<float> power = _power.Span;
        for (int cell = 0; cell < _cells.Count; cell++)
        {
            float around = Math.Max(_floor[Math.Max(cell - 1, 0)], _floor[Math.Min(cell + 1, _floor.Length - 1)]);
            float threshold = toneFactor * Math.Max(around, _floor[cell]);
            if (!(_floor[cell] > silence))
            {
                mask[_cells[cell]].Clear();
                continue;
            }

            for (int bin = _cells.Edge(cell), end = _cells.Edge(cell + 1); bin < end; bin++)
            {
                if (power[bin] > threshold)
                {
                    // A Hann window's sidelobes fall as the sixth power of the distance in bins.
                    int reach = (int)MathF.Pow(power[bin] / _floor[cell], 1f / 6);
                    mask[Math.Max(0, bin - reach)..Math.Min(mask.Length, bin + reach + 1)].Clear();
                }
            }
        }
    }

    /// <summary>The gain that makes the floor flat wherever the mask lets sound through.</summary>
    public void Whitening(ReadOnlySpan<float> mask, Span<float> gain)
    {
        float silence = Math.Max(_floor.Max() / DynamicRange, 1e-30f);
        gain.Clear();
        _cells.Interpolate(Array.ConvertAll(_floor, floor => 1 / MathF.Sqrt(Math.Max(floor, silence))), gain);
        TensorPrimitives.Multiply(gain, mask, gain);
    }

    public void Dispose() => _power.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddPower(Spectrum spectrum, Span<float> sum)
    {
        for (int k = 0; k < sum.Length; k += Lanes.Count)
        {
            Lanes.Store(sum, k, Lanes.Load(sum, k) + spectrum.Load(k).Power());
        }
    }

    /// <summary>Ranks frames by their power in each octave over that octave's usual power.</summary>
    private IEnumerable<int> QuietFrames(Stretch stretch)
    {
        // The outer frames hold the stretch's abrupt ends, which smear tones.
        int first = 1, count = Math.Max(1, stretch.Length / _plan.Hop - 1);
        var octaves = new Cells(_plan.FirstBin.._plan.EndBin, leastBins: 64, quality: 1);
        float[] levels = new float[count], powers = new float[count];
        for (int octave = 0; octave < octaves.Count; octave++)
        {
            (int start, int width) = octaves[octave].GetOffsetAndLength(_plan.Bins);
            for (int i = 0; i < count; i++)
            {
                Spectrum bins = stretch.Spectrum(first + i).Slice(start, width);
                powers[i] = (float)bins.Dot(bins);
            }

            float usual = Math.Max(LowerQuartile(powers), 1e-30f);
            TensorPrimitives.MultiplyAdd(powers, 1 / usual, levels, levels);
        }

        float limit = QuietFactor * LowerQuartile(levels);
        return Enumerable.Range(first, count).Where(frame => !(levels[frame - first] > limit));
    }

    /// <summary>Of the values above zero, since a frame inside a gap says nothing about the background.</summary>
    private static float LowerQuartile(float[] values)
    {
        float least = values.Max() / DynamicRange;
        float[] live = Array.FindAll(values, value => value > least);
        return live.Length > 0 ? Order.Quantile(live, 0.25) : 0;
    }

    /// <summary>Medians ignore tones but keep the steep edges of a narrow leak.</summary>
    private float[] SmoothFloor()
    {
        float[] medians = new float[_cells.Count];
        for (int cell = 0; cell < medians.Length; cell++)
        {
            medians[cell] = Order.Quantile(_power.Span[_cells[cell]], 0.5, picks: 9);
        }

        float[] floor = [.. medians];
        for (int cell = 1; cell < floor.Length - 1; cell++)
        {
            floor[cell] = Order.Median(medians[cell - 1], medians[cell], medians[cell + 1]);
        }

        return floor;
    }
}
