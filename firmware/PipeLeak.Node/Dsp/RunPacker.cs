using PipeLeak.Protocol;

namespace PipeLeak.Node.Dsp;

/// <summary>
/// Packs samples by closed-loop predictive coding. Each run has its own step, so a loud burst coarsens only the
/// milliseconds that it lasts.
/// </summary>
internal sealed class RunPacker
{
    public const int MinBits = 2;
    public const int MaxBits = 8;

    private const int Scales = 256;
    private const int ScalesPerRetry = 4;

    /// <summary>7.5 dB: a run whose own level asks for a scale further off than this starts a new level.</summary>
    private const int Slack = 10;

    /// <summary>
    /// The runs over which a level is averaged. Where a pipe is silent, the packing's noise is all that the host hears,
    /// and it would take a restless step for traffic.
    /// </summary>
    private const int Memory = 64;

    /// <summary>How many steps a sample may be clipped by.</summary>
    private const int MaxOverload = 2;
    private const double EighthOfOctave = 1.0905077326652577;

    // For Gaussian input and 2 to 8 bits: the best uniform step over the input's RMS, and the share of the input's
    // power that then becomes noise (the least mean-square error, as in Max, 1960).
    private static readonly double[] Loading = { 0.9957, 0.5860, 0.3352, 0.1881, 0.1041, 0.0569, 0.0308 };
    private static readonly double[] Distortion = { 0.1188, 0.03744, 0.01154, 0.00349, 0.00104, 0.0003, 0.00009 };

    private readonly float[] _steps = new float[Scales];
    private readonly PredictorFit _fit = new();

    // The predictor's weights, and the last samples as the host will decode them, latest first.
    private float _w1, _w2, _w3, _w4;
    private float _x1, _x2, _x3, _x4;

    /// <summary>The sum of squares of what the predictor missed, in the run last quantised.</summary>
    private float _energy;

    public RunPacker()
    {
        double step = 1.0 / (1 << (SampleFormat.UnitScale / SampleFormat.ScalesPerOctave));
        for (int scale = 0; scale < Scales; scale++, step *= EighthOfOctave)
        {
            _steps[scale] = (float)step;
        }
    }

    /// <summary>Packs so many runs into <paramref name="packed"/>, and returns the predictor that it used.</summary>
    public float[] Pack(float[] samples, int runCount, int bits, byte[] packed)
    {
        double distortion = Distortion[bits - MinBits], loading = Loading[bits - MinBits];
        float[] predictor = _fit.Fit(samples, runCount * SampleFormat.RunLength, distortion);
        _w1 = predictor[0];
        _w2 = predictor[1];
        _w3 = predictor[2];
        _w4 = predictor[3];
        Remember(0, 0, 0, 0);

        // A strong predictor rings on every clipped sample, so it is given up to half as much room again.
        double feedback = distortion * ((_w1 * _w1) + (_w2 * _w2) + (_w3 * _w3) + (_w4 * _w4));
        loading *= feedback < 0.25 ? 1 + (2 * feedback) : 1.5;
        double stepSquaredPerEnergy = loading * loading / SampleFormat.RunLength;

        // A run is first tried at the level of those before it, which saves a pass to measure it.
        float expected = 0;
        for (int run = 0, steadyRuns = 0; run < runCount; run++)
        {
            int from = run * SampleFormat.RunLength, at = run * SampleFormat.RunSize(bits);
            float x1 = _x1, x2 = _x2, x3 = _x3, x4 = _x4;
            int used = Quantise(samples, from, ScaleFor(stepSquaredPerEnergy * expected), bits, packed, at);
            int wanted = ScaleFor(stepSquaredPerEnergy * _energy);
            if (wanted > used + Slack || wanted < used - Slack)
            {
                Remember(x1, x2, x3, x4);
                Quantise(samples, from, wanted, bits, packed, at);
                steadyRuns = 0;
            }

            steadyRuns += steadyRuns < Memory ? 1 : 0;
            expected += (_energy - expected) / steadyRuns;
        }

        return predictor;
    }

    /// <summary>Writes a run at the first scale from the given one that holds it, and returns that scale.</summary>
    private int Quantise(float[] samples, int from, int scale, int bits, byte[] packed, int at)
    {
        while (!TryQuantise(samples, from, _steps[scale], bits, packed, at + 1))
        {
            scale += ScalesPerRetry;
        }

        packed[at] = (byte)scale;
        return scale;
    }

    /// <summary>The first scale whose step is at least the one wanted.</summary>
    private int ScaleFor(double stepSquared)
    {
        int scale = 0;
        for (int jump = Scales / 2; jump > 0; jump >>= 1)
        {
            double step = _steps[scale + jump - 1];
            scale += step * step < stepSquared ? jump : 0;
        }

        return scale;
    }

    /// <summary>
    /// Fails if a sample is clipped badly, as at the onset of a burst: the predictor would ring on that error and could
    /// run away. A step of a few times full scale always succeeds, and the scales go well beyond that.
    /// </summary>
    private bool TryQuantise(float[] samples, int from, float step, int bits, byte[] packed, int at)
    {
        float w1 = _w1, w2 = _w2, w3 = _w3, w4 = _w4, x1 = _x1, x2 = _x2, x3 = _x3, x4 = _x4;
        int topCode = (1 << bits) - 1, pending = 0, pendingBits = 0;
        float middle = topCode / 2f, rounding = middle + 0.5f, energy = 0;
        for (int n = from, end = from + SampleFormat.RunLength; n < end; n++)
        {
            float predicted = (w1 * x1) + (w2 * x2) + (w3 * x3) + (w4 * x4);
            float missed = samples[n] - predicted;
            energy += missed * missed;
            int code = (int)((missed / step) + rounding);
            if ((uint)code > (uint)topCode)
            {
                if (code <= -MaxOverload || code > topCode + MaxOverload)
                {
                    return false;
                }

                code = code < 0 ? 0 : topCode;
            }

            x4 = x3;
            x3 = x2;
            x2 = x1;
            x1 = predicted + (step * (code - middle));

            pending |= code << pendingBits;
            if ((pendingBits += bits) >= 8)
            {
                packed[at++] = (byte)pending;
                pending >>= 8;
                pendingBits -= 8;
            }
        }

        _energy = energy;
        Remember(x1, x2, x3, x4);
        return true;
    }

    private void Remember(float x1, float x2, float x3, float x4)
    {
        _x1 = x1;
        _x2 = x2;
        _x3 = x3;
        _x4 = x4;
    }
}
