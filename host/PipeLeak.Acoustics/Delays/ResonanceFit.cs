using System.Numerics;
using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using PipeLeak.Acoustics.Conditioning;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace PipeLeak.Acoustics.Delays;

/// <summary>Explains a bent phase by one resonance at each sensor, fitted together with the line (Gauss–Newton).</summary>
internal sealed class ResonanceFit
{
    // The unknowns: ln ω₀ and ln Q at A, the same at B, then the line's shift (times the rates' spread) and phase.
    private const int Unknowns = 6;
    private const int Shift = 4;
    private const int Phase = 5;

    // The priors, which are estimates: ω₀ within a factor of about three of the band, and Q about 5.
    private const double UsualQuality = 5;
    private static readonly Vector PriorInformation = Vector.Build.Dense([1, 2, 1, 2, 0, 0]);

    private readonly PhaseSample[] _samples;
    private readonly PhaseLine _plain;
    private readonly Vector _prior;

    private ResonanceFit(PhaseSample[] samples)
    {
        _samples = samples;
        _plain = PhaseLine.Fit(samples);
        double rate = Math.Log(_plain.MeanRate), quality = Math.Log(UsualQuality);
        _prior = Vector.Build.Dense([rate, quality, rate, quality, 0, 0]);
    }

    /// <summary>The distinct fits reached from the likeliest starts.</summary>
    public static IEnumerable<Explanation> Explain(PhaseSample[] samples, Coherency coherency)
    {
        // A sensor resonates where it is loudest relative to the other, or else outside the band.
        var fit = new ResonanceFit(samples);
        double Ratio(PhaseSample sample) => (double)coherency.A.Smooth[sample.Cell] / coherency.B.Smooth[sample.Cell];
        PhaseSample[] firm = Array.FindAll(samples, sample => sample.Information >= 0.1 * fit._plain.Information / samples.Length);
        double below = firm[0].Rate / 1.3, above = firm[^1].Rate * 1.3, a = firm.MaxBy(Ratio).Rate, b = firm.MinBy(Ratio).Rate;
        (double A, double B)[] starts = [(a, b), (a, above), (above, b), (a, below), (below, b)];
        return starts.Select(start => fit.From(start.A, start.B))
            .Where(explanation => explanation.Odds > 0)
            .DistinctBy(explanation => Math.Round(explanation.Line.LogLikelihood));
    }

    private Explanation From(double rateA, double rateB)
    {
        Vector x = Vector.Build.Dense([Math.Log(rateA), _prior[1], Math.Log(rateB), _prior[3], 0, 0]);
        PhaseLine start = PhaseLine.Fit(Straightened(x));
        (x[Shift], x[Phase]) = (start.Shift * _plain.RateSpread, start.Phase);
        Matrix<double> information;
        for (int step = 0; ; step++)
        {
            (information, Vector gradient) = Linearise(x);
            Vector change = information.Solve(gradient);
            if (step == 25 || !(change * gradient > 0.05))
            {
                break;
            }

            x += change / Math.Max(1, change.SubVector(0, Shift).InfinityNorm() / 0.25);
        }

        // Laplace's approximation prices the four fitted parameters, and says how they blur the line.
        Matrix<double> covariance = information.Inverse();
        double priorVolume = 1 / PriorInformation.SubVector(0, Shift).Aggregate((product, next) => product * next);
        double narrowing = Math.Sqrt(covariance.SubMatrix(0, Shift, 0, Shift).Determinant() / priorVolume);
        double spread = _plain.RateSpread, noise = 1 / _plain.Information;
        return new Explanation(Straightened(x), x[Shift] / spread)
        {
            Odds = narrowing * Math.Exp(-PriorInformation * (x - _prior).PointwisePower(2) / 2),
            ShiftVariance = Math.Max(0, covariance[Shift, Shift] - noise) / (spread * spread),
            PhaseVariance = Math.Max(0, covariance[Phase, Phase] - noise),
            Covariance = covariance[Shift, Phase] / spread,
        };
    }

    private PhaseSample[] Straightened(Vector x)
    {
        Resonance a = new(x[0], x[1]), b = new(x[2], x[3]);
        return _samples.Without(sample => a.At(sample.Rate).Phase - b.At(sample.Rate).Phase);
    }

    private (Matrix<double> Information, Vector Gradient) Linearise(Vector x)
    {
        Resonance resonanceA = new(x[0], x[1]), resonanceB = new(x[2], x[3]);
        double[] information = new double[Unknowns * Unknowns], gradient = new double[Unknowns];
        double shift = x[Shift], phase = x[Phase];
        foreach (PhaseSample sample in _samples)
        {
            var (a, b) = (resonanceA.At(sample.Rate), resonanceB.At(sample.Rate));
            double offset = (sample.Rate - _plain.MeanRate) / _plain.RateSpread;
            double error = (sample.Value * Complex.FromPolarCoordinates(1, b.Phase - a.Phase + offset * shift - phase)).Imaginary;
            ReadOnlySpan<double> slopes = [a.ByRate, a.ByQuality, -b.ByRate, -b.ByQuality, -offset, 1];
            for (int i = 0; i < Unknowns; i++)
            {
                Span<double> column = information.AsSpan(i * Unknowns, Unknowns);
                TensorPrimitives.MultiplyAdd(slopes, sample.Information * slopes[i], column, column);
                gradient[i] += sample.Information * slopes[i] * error;
            }
        }

        return (
            Matrix<double>.Build.Dense(Unknowns, Unknowns, information) + Matrix<double>.Build.DenseOfDiagonalVector(PriorInformation),
            Vector.Build.Dense(gradient) - PriorInformation.PointwiseMultiply(x - _prior));
    }
}
