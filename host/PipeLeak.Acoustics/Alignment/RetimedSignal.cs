using PipeLeak.Acoustics.Dsp;
using PipeLeak.Pipes;

namespace PipeLeak.Acoustics.Alignment;

/// <summary>A signal read on another clock, piece by piece. Sample i is the source's at first + i × step.</summary>
internal sealed class RetimedSignal : Signal
{
    /// <summary>The share of the lower rate up to which resampling is flat and free of aliases.</summary>
    public const double FlatShare = 0.43;

    private const int PieceSamples = 1 << 15;

    private readonly Signal _source;
    private readonly double _first, _step;
    private readonly Resampler? _resampler;

    public RetimedSignal(Signal source, double sampleRate, double first, double step)
        : base(sampleRate, Math.Max(0, (long)Math.Floor((source.Length - 1 - first) / step + 1e-6) + 1))
    {
        bool onSamples = step == 1 && Math.Abs(first - Math.Round(first)) < 1e-4;
        (_source, _first, _step) = (source, onSamples ? Math.Round(first) : first, step);
        _resampler = onSamples ? null : new Resampler(step);
    }

    public bool IsResampled => _resampler is not null;

    public override void Read(long start, Span<float> destination)
    {
        if (_resampler is null)
        {
            _source.Read((long)_first + start, destination);
            return;
        }

        int most = Math.Max(1, (int)(PieceSamples / Math.Max(1, _step))), reach = _resampler.Reach;
        for (int done = 0; done < destination.Length; done += most)
        {
            Span<float> piece = destination.Slice(done, Math.Min(most, destination.Length - done));
            double position = _first + (start + done) * _step;
            long from = (long)position - reach;
            using var input = Pooled.Uninitialised((int)(piece.Length * _step) + 2 * reach + 2);
            ReadHoldingEnds(from, input.Span);
            _resampler.Resample(input.Span, position - from, _step, piece);
        }
    }

    /// <summary>Past either end the last sample is held, so that a sensor's offset makes no step.</summary>
    private void ReadHoldingEnds(long from, Span<float> input)
    {
        int before = (int)Math.Max(0, -from), end = (int)Math.Min(input.Length, _source.Length - from);
        _source.Read(from + before, input[before..end]);
        input[..before].Fill(input[before]);
        input[end..].Fill(input[end - 1]);
    }
}
