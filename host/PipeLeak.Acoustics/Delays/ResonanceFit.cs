using System.Numerics;
using System.Numerics.Tensors;
using PipeLeak.Acoustics.Conditioning;

namespace PipeLeak.Acoustics.Delays;

/// <summary>Explains a bent phase by one resonance at each sensor, fitted with the line by Gauss–Newton.</summary>
internal sealed class ResonanceFit
{
    // The unknowns: ln ω₀ and ln Q at A, the same at B, then the line's shift (times the rates' spread) and phase.
    private const int Unknowns = 6;
    private const int Shift = 4;
    private const int Phase = 5;
    private const int MostSteps = 25;

    // The priors, which are estimates: ω₀ within a factor of about three of the band, and Q within two of 5.
    private const double UsualQuality = 5;
    private static readonly double[] PriorInformation = [1, 2, 1, 2];

    private readonly PhaseSample[] _samples;
    private readonly PhaseLine _plain;
    private readonly double[] _prior;

    private ResonanceFit(PhaseSample[] samples)
    {
        _samples = samples;
        _plain = PhaseLine.Fit(samples);
        double rate = Math.Log(_plain.MeanRate), quality = Math.Log(UsualQuality);
        _prior = [rate, quality, rate, quality];
    }

    /// <summary>The distinct fits reached from the likeliest starts.</summary>
    public static IEnumerable<Explanation> Explain(PhaseSample[] samples, Coherency coherency)
    {
        var fit = new ResonanceFit(samples);
        double slight = 0.1 * fit._plain.Information / samples.Length;
        PhaseSample[] firm = Array.FindAll(samples, sample => sample.Information >= slight);

        // A sensor resonates where it is loudest relative to the other, or else outside the band.
        double Ratio(PhaseSample sample) => (double)coherency.A.Smooth[sample.Cell] / coherency.B.Smooth[sample.Cell];
        double a = firm.MaxBy(Ratio).Rate, b = firm.MinBy(Ratio).Rate;
        double below = firm[0].Rate / 1.3, above = firm[^1].Rate * 1.3;
        (double A, double B)[] starts = [(a, b), (a, above), (above, b), (a, below), (below, b)];
        return starts.Select(start => fit.From(start.A, start.B))
            .Where(explanation => explanation.Odds > 0)
            .DistinctBy(explanation => Math.Round(explanation.Line.LogLikelihood));
    }

    private Explanation From(double rateA, double rateB)
    {
        double[] x = [Math.Log(rateA), _prior[1], Math.Log(rateB), _prior[3], 0, 0];
        PhaseLine start = PhaseLine.Fit(Straightened(x));
        (x[Shift], x[Phase]) = (start.Shift * _plain.RateSpread, start.Phase);
        for (int step = 0; ; step++)
        {
            NormalEquations equations = Linearise(x);
            (double[] change, double gain) = equations.Solve();
            if (step == MostSteps || !(gain > 0.05))
            {
                return Price(x, equations);
            }

            // No resonance moves by more than a quarter at a step.
            double largest = Math.Abs(TensorPrimitives.MaxMagnitude<double>(change.AsSpan(0, Shift)));
            TensorPrimitives.MultiplyAdd(change, 1 / Math.Max(1, 4 * largest), x, x);
        }
    }

    /// <summary>Laplace's approximation prices the four fitted parameters, and says how they blur the line.</summary>
    private Explanation Price(double[] x, NormalEquations solved)
    {
        double spread = _plain.RateSpread, noise = 1 / _plain.Information;
        double narrowing = Math.Sqrt(TensorPrimitives.Product<double>(PriorInformation) / solved.Determinant) / noise;
        double surprise =
            PriorInformation.Select((information, i) => information * Math.Pow(x[i] - _prior[i], 2)).Sum();
        return new Explanation(Straightened(x), x[Shift] / spread)
        {
            Odds = narrowing * Math.Exp(-surprise / 2),
            ShiftVariance = Math.Max(0, solved.Covariance(Shift, Shift) - noise) / (spread * spread),
            PhaseVariance = Math.Max(0, solved.Covariance(Phase, Phase) - noise),
            Covariance = solved.Covariance(Shift, Phase) / spread,
        };
    }

    private PhaseSample[] Straightened(double[] x)
    {
        Resonance a = new(x[0], x[1]), b = new(x[2], x[3]);
        return _samples.Without(sample => a.At(sample.Rate).Phase - b.At(sample.Rate).Phase);
    }

    private NormalEquations Linearise(double[] x)
    {
        var equations = new NormalEquations(Unknowns);
        for (int i = 0; i < _prior.Length; i++)
        {
            equations.AddPrior(i, _prior[i] - x[i], PriorInformation[i]);
        }

        Resonance resonanceA = new(x[0], x[1]), resonanceB = new(x[2], x[3]);
        foreach (PhaseSample sample in _samples)
        {
            var (a, b) = (resonanceA.At(sample.Rate), resonanceB.At(sample.Rate));
            double offset = (sample.Rate - _plain.MeanRate) / _plain.RateSpread;
            double expected = a.Phase - b.Phase - offset * x[Shift] + x[Phase];
            double error = (sample.Value * Complex.FromPolarCoordinates(1, -expected)).Imaginary;
            equations.Add([a.ByRate, a.ByQuality, -b.ByRate, -b.ByQuality, -offset, 1], error, sample.Information);
        }

        return equations;
    }
}
