using System;
using PipeLeak.Node.Board;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Dsp;

/// <summary>Band-passes the sensor's channel and keeps as few samples as the band allows.</summary>
internal sealed class Decimator
{
    /// <summary>In half frames. Two samples for three frames is the one stride that falls between frames.</summary>
    public const int MinStride = 3;
    public const int MaxStride = 32;

    /// <summary>Sample 0 lies this many frames before the first frame filtered.</summary>
    public const int Delay = 4;

    private const int History = (2 * Delay) - 1;

    // The eight-tap equiripple filter for the point halfway between two frames, from 0 to 0.3 of the frame rate.
    private const float Tap1 = 0.615899f, Tap2 = -0.156331f, Tap3 = 0.051744f, Tap4 = -0.012585f;

    private readonly float[] _filtered = new float[History + (SampleFormat.RunLength * MaxStride / 2)];

    public BandFilter Filter { get; } = new();

    /// <summary>The longest stride, in half frames, that folds nothing into a band.</summary>
    public static int StrideFor(Band band)
    {
        for (int stride = MaxStride; stride > MinStride; stride -= 2)
        {
            if (BandFilter.Protects(band, 2.0 * Frames.Rate / stride))
            {
                return stride;
            }
        }

        return MinStride;
    }

    /// <summary>Fills <paramref name="samples"/> with so many runs, at the stride for the band.</summary>
    public void Run(PagedFrames frames, int firstFrame, Band band, PagedSamples samples, int runCount)
    {
        int stride = StrideFor(band);
        int framesPerRun = SampleFormat.RunLength * stride / 2;
        Filter.Tune(band);
        Array.Clear(_filtered, 0, History);
        for (int run = 0; run < runCount; run++)
        {
            byte[] window = frames.Window(firstFrame + (run * framesPerRun), framesPerRun);
            float[] page = samples.PageOf(run, out int from);
            Filter.Run(window, _filtered, History, History + framesPerRun);
            if (stride == MinStride)
            {
                KeepTwoForThree(page, from);
            }
            else
            {
                KeepEvery(stride / 2, page, from);
            }

            Array.Copy(_filtered, framesPerRun, _filtered, 0, History);
        }
    }

    private void KeepEvery(int step, float[] samples, int from)
    {
        float[] x = _filtered;
        for (int n = from, end = from + SampleFormat.RunLength, i = History - Delay; n < end; n++, i += step)
        {
            samples[n] = x[i];
        }
    }

    private void KeepTwoForThree(float[] samples, int from)
    {
        float[] x = _filtered;
        for (int n = from, end = from + SampleFormat.RunLength, i = History - Delay; n < end; n += 2, i += 3)
        {
            samples[n] = x[i];
            samples[n + 1] = (Tap1 * (x[i + 1] + x[i + 2])) + (Tap2 * (x[i] + x[i + 3]))
                + (Tap3 * (x[i - 1] + x[i + 4])) + (Tap4 * (x[i - 2] + x[i + 5]));
        }
    }
}
