using System.Numerics;
using System.Numerics.Tensors;
using PipeLeak.Acoustics.Conditioning;
using PipeLeak.Acoustics.Dsp;

namespace PipeLeak.Acoustics.Sources;

/// <summary>A correlation peak that chance does not explain.</summary>
/// <param name="Band">The band in which it stands highest.</param>
/// <param name="Lag">In s.</param>
internal readonly record struct Peak(Band Band, double Lag);

/// <summary>
/// Lee and Yoon's two steps, for every band at once: correlates in overlapping bands of every width, and takes the
/// band and lag whose envelope stands highest over chance. The envelope is blind to the sensors' polarity and phase.
/// </summary>
internal sealed class BandScanner
{
    /// <summary>The most often that a record of independent noise may show a peak.</summary>
    public const double FalseAlarmRate = 1e-3;

    // In Hz. A narrower sound is a tone, whose correlation has no peak.
    private const double NarrowestBand = 7;

    // A band's centre is at most this many widths up.
    private const int HighestQuality = 8;

    private readonly Coherency _coherency;
    private readonly double _reach;
    private readonly int _bins;
    private readonly double _binWidth;
    private readonly List<ScanBand> _bands = [];

    /// <param name="coherency">The record.</param>
    /// <param name="reach">The longest delay of either sign to look at, in s.</param>
    public BandScanner(Coherency coherency, double reach)
    {
        FramePlan plan = coherency.Plan;
        _coherency = coherency;
        _reach = Math.Min(reach, 0.45 / plan.BinWidth);

        // Lags far past the reach hold nothing, and dropping them leaves fewer, wider bins to scan.
        double lagSpan = Math.Max(2 * _reach + 0.15, 0.5);
        _bins = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(lagSpan * plan.SampleRate / 2, 64, plan.Bins));
        _binWidth = plan.SampleRate / 2 / _bins;
        PlanBands();
    }

    /// <summary>The level that chance reaches in a band of some width in Hz, as power over the mean.</summary>
    public double Threshold(double width)
    {
        // Rice: an envelope's power crosses level t upward 2β√(πt) e^(−t) times per second of lag, where β is the
        // rms bandwidth, 0.18 of a sine window's width. Each band gets an equal share of the false alarms.
        double level = 15, allowed = FalseAlarmRate / Math.Max(1, _bands.Count);
        for (int step = 0; step < 2; step++)
        {
            level = Math.Log((1 + 2 * _reach * 2 * 0.18 * width * Math.Sqrt(Math.PI * level)) / allowed);
        }

        return level;
    }

    /// <param name="residual">The coherency that no source explains yet.</param>
    /// <param name="caution">A factor on the threshold, for a residual that is less sure than the coherency.</param>
    public Peak? Strongest(Spectrum residual, double caution)
    {
        using Pooled coarse = Coarsen(residual);
        using var envelope = Pooled.Uninitialised(4 * _bins);
        List<(ScanBand Band, double Margin)> contenders = [];
        foreach (ScanBand band in _bands)
        {
            double margin =
                Highest(Correlate(coarse.Spectrum, band, envelope.Span)).Level - Threshold(band.Width * _binWidth);
            if (margin > 0)
            {
                contenders.Add((band, margin));
            }
        }

        // Leftover tones and reverberation raise the envelope at every lag, and a peak must stand over that too.
        foreach ((ScanBand band, _) in contenders.OrderByDescending(contender => contender.Margin))
        {
            Span<float> levels = Correlate(coarse.Spectrum, band, envelope.Span);
            (double level, double index) = Highest(levels);
            double clutter = Order.Quantile(levels, 0.5) / Math.Log(2) / (1 + 3 / Math.Sqrt(band.Width));
            if (level > Threshold(band.Width * _binWidth) * Math.Max(caution, clutter))
            {
                var hertz = new Band(band.Start * _binWidth, (band.Start + band.Width) * _binWidth);
                return new Peak(hertz, index / (levels.Length * _binWidth));
            }
        }

        return null;
    }

    private void PlanBands()
    {
        int merged = _coherency.Plan.Bins / _bins;
        using var coverage = Pooled.Uninitialised(_bins);
        for (int bin = 0; bin < _bins; bin++)
        {
            int start = Math.Max(0, bin * merged - merged / 2);
            coverage.Span[bin] = TensorPrimitives.Sum<float>(_coherency.Coverage.Span.Slice(start, merged)) / merged;
        }

        for (int width = _bins; width >= 4 && width * _binWidth >= NarrowestBand; width /= 2)
        {
            for (int start = 0; start + width <= _bins && start < HighestQuality * width; start += width / 2)
            {
                double open = TensorPrimitives.Dot<float>(coverage.Span.Slice(start, width), Windows.Hann(width));
                if (open > 0.1 * width)
                {
                    _bands.Add(new ScanBand(start, width, (float)(_binWidth * _coherency.Seconds / open)));
                }
            }
        }
    }

    private Pooled Coarsen(Spectrum residual)
    {
        using var lags = Pooled.Uninitialised(2 * residual.Length);
        residual.CopyTo(lags.Spectrum);
        ComplexFft.OfSize(residual.Length).Backward(lags.Spectrum);

        var coarse = Pooled.Uninitialised(2 * _bins);
        int half = _bins / 2;
        lags.Spectrum.Slice(0, half).CopyTo(coarse.Spectrum.Slice(0, half));
        lags.Spectrum.Slice(residual.Length - half, half).CopyTo(coarse.Spectrum.Slice(half, half));
        ComplexFft.OfSize(_bins).Forward(coarse.Spectrum);
        TensorPrimitives.Divide(coarse.Span, residual.Length, coarse.Span);
        return coarse;
    }

    /// <summary>The envelope's power at each lag, over the power that chance gives.</summary>
    private static Span<float> Correlate(Spectrum coarse, ScanBand band, Span<float> scratch)
    {
        int size = Math.Max(2 * band.Width, ComplexFft.SmallestSize);
        var lags = new Spectrum(scratch[..(2 * size)]);
        lags.Clear();
        coarse.Slice(band.Start, band.Width).Scale(Windows.Sine(band.Width), lags.Slice(0, band.Width));
        ComplexFft.OfSize(size).Backward(lags);
        lags.Power(lags.Re);
        TensorPrimitives.Multiply(lags.Re, band.Scale, lags.Re);
        return lags.Re;
    }

    /// <summary>The highest level within reach, and its signed index, both refined by a parabola.</summary>
    private (double Level, double Index) Highest(ReadOnlySpan<float> levels)
    {
        int size = levels.Length, reach = Math.Min((int)(_reach * _binWidth * size) + 1, size / 2 - 1);
        int late = TensorPrimitives.IndexOfMax(levels[..(reach + 1)]);
        int early = TensorPrimitives.IndexOfMax(levels[^reach..]) - reach;
        int index = levels[late] >= levels[size + early] ? late : early;
        double before = levels[(index - 1) & (size - 1)], top = levels[index & (size - 1)];
        double after = levels[(index + 1) & (size - 1)];
        double bend = before - 2 * top + after;
        double shift = bend < 0 ? Math.Clamp((before - after) / (2 * bend), -0.5, 0.5) : 0;
        return (top + shift * (after - before) / 4, index + shift);
    }

    /// <summary>A band in coarse bins, and the factor that gives chance a mean power of one in it.</summary>
    private readonly record struct ScanBand(int Start, int Width, float Scale);
}
