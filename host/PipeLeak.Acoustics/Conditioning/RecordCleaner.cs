using System.Numerics.Tensors;
using PipeLeak.Acoustics.Dsp;
using PipeLeak.Pipes;

namespace PipeLeak.Acoustics.Conditioning;

/// <summary>Reduces two signals to the spectra of what is steady in them, one stretch at a time.</summary>
/// <remarks>Tones go first, because cutting a moment out of a tone would smear it over its neighbours.</remarks>
internal sealed class RecordCleaner : IDisposable
{
    private const int HopsPerStretch = 24;
    private const int MostSlices = 16;

    private readonly FramePlan _plan;
    private readonly LocateOptions _options;
    private readonly long _stretches;
    private readonly long _frames;
    private readonly Stretch _a;
    private readonly Stretch _b;
    private readonly SpectrumSums _sums;

    private RecordCleaner(FramePlan plan, LocateOptions options, Arena arena)
    {
        _plan = plan;
        _options = options;
        _stretches = (plan.Length - 1) / (HopsPerStretch * plan.Hop) + 1;
        int capacity = (int)((plan.Length - 1) / _stretches + 1);
        _frames = _stretches * plan.FramesOver(capacity);
        _a = new Stretch(plan, capacity);
        _b = new Stretch(plan, capacity);
        _sums = new SpectrumSums(plan, arena, (int)Math.Min(MostSlices, _frames));
    }

    public static SpectrumSums Measure(Signal a, Signal b, FramePlan plan, LocateOptions options, Arena arena)
    {
        using var cleaner = new RecordCleaner(plan, options, arena);
        return cleaner.Measure(a, b);
    }

    public void Dispose()
    {
        _a.Dispose();
        _b.Dispose();
    }

    private SpectrumSums Measure(Signal a, Signal b)
    {
        for (long index = 0; index < _stretches; index++)
        {
            long start = _plan.Length * index / _stretches, end = _plan.Length * (index + 1) / _stretches;
            bool[] dead = Load(_a, a, _sums.A, start, (int)(end - start));
            bool[] deadB = Load(_b, b, _sums.B, start, (int)(end - start));
            for (int block = 0; block < dead.Length; block++)
            {
                dead[block] |= deadB[block];
            }

            AddStretch(new TransientGate(_plan, dead), index * _frames / _stretches);
            _options.Progress?.Report((double)end / _plan.Length);
        }

        ExcludeHiddenTones(_sums.A);
        ExcludeHiddenTones(_sums.B);
        return _sums;
    }

    private bool[] Load(Stretch stretch, Signal signal, SensorSums sums, long start, int length)
    {
        int blockLength = TransientGate.BlockLength(_plan);
        bool[] dead = stretch.Load(signal, start, length, blockLength);
        sums.Scale = stretch.Scale;
        sums.ClippedShare = (double)stretch.ClippedSamples / _plan.Length;
        sums.DeadSeconds += dead.AsSpan().Count(true) * blockLength / _plan.SampleRate;
        stretch.Analyse();
        return dead;
    }

    private void AddStretch(TransientGate gate, long firstFrame)
    {
        using Pooled mask = ListeningMask();
        using Pooled gainA = Pooled.Uninitialised(_plan.Bins), gainB = Pooled.Uninitialised(_plan.Bins);
        SpectralFloor floorA = QuietSpectrum.Learn(_a, _plan, mask.Span);
        SpectralFloor floorB = QuietSpectrum.Learn(_b, _plan, mask.Span);
        floorA.Whitening(mask.Span, gainA.Span);
        floorB.Whitening(mask.Span, gainB.Span);
        _a.Filter(gainA.Span);
        _b.Filter(gainB.Span);

        double[] kept = gate.Apply(_a, _b);
        for (int frame = 0; frame < _a.Frames; frame++)
        {
            double samples = (kept[frame] + (frame > 0 ? kept[frame - 1] : 0)) / 2;
            if (samples > 0)
            {
                int slice = (int)((firstFrame + frame) * _sums.Cross.Length / _frames);
                _sums.AddFrame(_a.Measure(frame), _b.Measure(frame), slice, samples / _plan.SampleRate);
            }
        }

        double seconds = kept.Sum() / _plan.SampleRate;
        if (seconds < 0.95 * _a.Length / _plan.SampleRate)
        {
            WidenNotches(mask.Span);
        }

        _sums.A.Expose(gainA.Span, seconds);
        _sums.B.Expose(gainB.Span, seconds);
        TensorPrimitives.MultiplyAdd(mask.Span, (float)seconds, _sums.OpenSeconds.Span, _sums.OpenSeconds.Span);
    }

    /// <summary>A loud moment rings on at the edges of a notch, past the part that was cut out.</summary>
    private static void WidenNotches(Span<float> mask)
    {
        const int Bins = 3;
        using var before = Pooled.Uninitialised(mask.Length);
        mask.CopyTo(before.Span);
        TensorPrimitives.Multiply(mask[..^Bins], before.Span[Bins..], mask[..^Bins]);
        TensorPrimitives.Multiply(mask[Bins..], before.Span[..^Bins], mask[Bins..]);
    }

    /// <summary>Where few frames were quiet, weak tones show only now that the loud moments are gone.</summary>
    private void ExcludeHiddenTones(SensorSums sensor)
    {
        using var power = Pooled.Uninitialised(_plan.Bins);
        SpectrumMath.DivideOrZero(sensor.Power.Span, sensor.Exposure.Span, power.Span);
        new SpectralFloor(power.Span, _plan)
            .ExcludeTones(power.Span, 2 * _plan.BinWidth * _sums.Seconds, _sums.OpenSeconds.Span);
    }

    private Pooled ListeningMask()
    {
        var mask = Pooled.Zeros(_plan.Bins);
        mask.Span[_plan.FirstBin.._plan.EndBin].Fill(1);
        foreach (Band notch in _options.Notches)
        {
            mask.Span[_plan.BinOf(notch.Low)..(_plan.BinOf(notch.High) + 1)].Clear();
        }

        return mask;
    }
}
