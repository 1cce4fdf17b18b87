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

    /// <summary>At the highest rate, where the work is greatest, only one in so many steady runs is measured.</summary>
    private const int RunsPerLook = 4;

    /// <summary>How many steps a sample may be clipped by.</summary>
    private const int MaxOverload = 2;
    private const double EighthOfOctave = 1.0905077326652577;

    // For Gaussian input and 2 to 8 bits: the best uniform step over the input's RMS, and the share of the input's
    // power that then becomes noise (the least mean-square error, as in Max, 1960).
    private static readonly double[] Loading = { 0.9957, 0.5860, 0.3352, 0.1881, 0.1041, 0.0569, 0.0308 };
    private static readonly double[] Distortion = { 0.1188, 0.03744, 0.01154, 0.00349, 0.00104, 0.0003, 0.00009 };

    private readonly float[] _steps = new float[Scales];
    private readonly PredictorFit _fit = new();
    private readonly LevelTracker _energy = new();

    // The predictor's weights, and the last samples as the host will decode them, latest first.
    private float _w1, _w2, _w3, _w4;
    private float _x1, _x2, _x3, _x4;

    public RunPacker()
    {
        double step = 1.0 / (1 << (SampleFormat.UnitScale / SampleFormat.ScalesPerOctave));
        for (int scale = 0; scale < Scales; scale++, step *= EighthOfOctave)
        {
            _steps[scale] = (float)step;
        }
    }

    /// <summary>Packs so many runs into <paramref name="packed"/>, and returns the predictor that it used.</summary>
    public float[] Pack(PagedSamples samples, int runCount, int bits, byte[] packed)
    {
        double distortion = Distortion[bits - MinBits], loading = Loading[bits - MinBits];
        float[] predictor = _fit.Fit(samples, runCount * SampleFormat.RunLength, distortion);
        _w1 = predictor[0];
        _w2 = predictor[1];
        _w3 = predictor[2];
        _w4 = predictor[3];
        _x1 = _x2 = _x3 = _x4 = 0;

        // The predictor feeds the quantiser's noise back into its input, which is that much stronger for it.
        double feedback = distortion * ((_w1 * _w1) + (_w2 * _w2) + (_w3 * _w3) + (_w4 * _w4));
        double growth = feedback < 0.9 ? 1 / (1 - feedback) : 10;

        // Where that noise is much of the input, nothing masks a clipped sample, and a coarser step sounds steadier.
        loading *= feedback < 0.17 ? 1 : feedback < 0.22 ? 1 + (10 * (feedback - 0.17)) : 1.5;
        double stepSquaredPerEnergy = growth * loading * loading / SampleFormat.RunLength;
        _energy.Clear();
        for (int run = 0; run < runCount; run++)
        {
            float[] page = samples.PageOf(run, out int from);
            int at = run * SampleFormat.RunSize(bits);
            bool isMeasured = bits > MinBits || run % RunsPerLook == 0 || _energy.IsUnsure;
            if (isMeasured)
            {
                _energy.Add(ResidualEnergy(page, from));
            }

            int scale = ScaleFor(stepSquaredPerEnergy * _energy.Level);
            while (!TryQuantise(page, from, _steps[scale], bits, packed, at + 1))
            {
                if (!isMeasured)
                {
                    _energy.Add(ResidualEnergy(page, from));
                    isMeasured = true;
                }

                int wanted = ScaleFor(stepSquaredPerEnergy * _energy.Level);
                scale = wanted > scale + ScalesPerRetry ? wanted : scale + ScalesPerRetry;
            }

            packed[at] = (byte)scale;
        }

        return predictor;
    }

    private float ResidualEnergy(float[] samples, int from)
    {
        float w1 = _w1, w2 = _w2, w3 = _w3, w4 = _w4, x1 = _x1, x2 = _x2, x3 = _x3, x4 = _x4;
        float energy = 0;

        // Four samples a turn, each replacing the oldest, so that the history never has to shift.
        for (int n = from, end = from + SampleFormat.RunLength; n < end; n += 4)
        {
            float e1 = (w1 * x1) + (w2 * x2) + (w3 * x3) + (w4 * x4) - (x4 = samples[n]);
            float e2 = (w1 * x4) + (w2 * x1) + (w3 * x2) + (w4 * x3) - (x3 = samples[n + 1]);
            float e3 = (w1 * x3) + (w2 * x4) + (w3 * x1) + (w4 * x2) - (x2 = samples[n + 2]);
            float e4 = (w1 * x2) + (w2 * x3) + (w3 * x4) + (w4 * x1) - (x1 = samples[n + 3]);
            energy += (e1 * e1) + (e2 * e2) + (e3 * e3) + (e4 * e4);
        }

        return energy;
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
        float middle = topCode / 2f, rounding = middle + 0.5f;
        for (int n = from, end = from + SampleFormat.RunLength; n < end; n++)
        {
            float predicted = (w1 * x1) + (w2 * x2) + (w3 * x3) + (w4 * x4);
            int code = (int)(((samples[n] - predicted) / step) + rounding);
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

        _x1 = x1;
        _x2 = x2;
        _x3 = x3;
        _x4 = x4;
        return true;
    }
}
