using System;

namespace PipeLeak.Node.Dsp;

/// <summary>
/// Fits the linear predictor that takes hum and rumble out of what is quantised, so that the few bits of a sample
/// are spent on the noise floor, where a leak hides. It looks at a few short segments spread over the record.
/// </summary>
internal sealed class PredictorFit
{
    public const int Order = 4;

    private const int Segments = 32;
    private const int SegmentLength = 256;
    private const int Passes = 12;

    private readonly float[] _segment = new float[SegmentLength];
    private readonly double[] _segmentLags = new double[Order + 1];
    private readonly double[] _lags = new double[Order + 1];

    /// <summary>The weights, latest sample first, for a quantiser whose noise is a given share of its input.</summary>
    public float[] Fit(PagedSamples samples, int count, double distortion)
    {
        Array.Clear(_lags, 0, _lags.Length);
        for (int segment = 0; segment < Segments; segment++)
        {
            AddSegment(samples, segment * (count - SegmentLength) / (Segments - 1));
        }

        // The predictor works from quantised samples, whose noise depends on how well it predicts: iterate.
        var weights = new float[Order];
        double residual = _lags[0];
        for (int pass = 0; pass < Passes && residual > 0; pass++)
        {
            double noise = (distortion * residual) + (1e-6 * _lags[0]);
            residual = Levinson(_lags[0] + noise, weights) - noise;
        }

        return weights;
    }

    private void AddSegment(PagedSamples samples, int start)
    {
        float[] segment = _segment;
        for (int i = 0; i < SegmentLength; i++)
        {
            float taper = (i + 0.5f) * (SegmentLength - 0.5f - i) / (SegmentLength * SegmentLength);
            segment[i] = taper * taper * samples[start + i];
        }

        for (int lag = 0; lag <= Order; lag++)
        {
            double sum = 0;
            for (int i = lag; i < SegmentLength; i++)
            {
                sum += (double)segment[i] * segment[i - lag];
            }

            _segmentLags[lag] = sum;
        }

        // Scaled by its roughness, a segment with a loud burst counts for no more than a quiet one.
        double roughness = _segmentLags[0] - _segmentLags[1];
        for (int lag = 0; lag <= Order && roughness > 0; lag++)
        {
            _lags[lag] += _segmentLags[lag] / roughness;
        }
    }

    /// <summary>The Levinson-Durbin recursion. Returns the power left unpredicted.</summary>
    private double Levinson(double power, float[] weights)
    {
        for (int order = 0; order < Order; order++)
        {
            double unexplained = _lags[order + 1];
            for (int i = 0; i < order; i++)
            {
                unexplained -= weights[i] * _lags[order - i];
            }

            double reflection = unexplained / power;
            for (int i = 0, j = order - 1; i <= j; i++, j--)
            {
                double early = weights[i], late = weights[j];
                weights[i] = (float)(early - (reflection * late));
                weights[j] = (float)(late - (reflection * early));
            }

            weights[order] = (float)reflection;
            power *= 1 - (reflection * reflection);
        }

        return power;
    }
}
