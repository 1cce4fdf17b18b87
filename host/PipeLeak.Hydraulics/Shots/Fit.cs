using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace PipeLeak.Hydraulics.Shots;

/// <summary>A least-squares problem linearised at one point. All is in units of the noise.</summary>
/// <param name="unknowns">The point.</param>
/// <param name="free">The indices of the values that may move.</param>
/// <param name="residuals">The samples' residuals, followed by the priors'.</param>
/// <param name="columns">The change of the residuals for one probing step of each free value.</param>
internal sealed class Fit(Unknowns unknowns, int[] free, double[] residuals, double[][] columns)
{
    private readonly Matrix<double> _normal = Matrix<double>.Build.Dense(
        free.Length, free.Length, (i, j) => TensorPrimitives.Dot<double>(columns[i], columns[j]));

    private Matrix<double>? _covariance;

    public Unknowns Unknowns => unknowns;

    public int[] Free => free;

    public double[] Residuals => residuals;

    /// <summary>χ².</summary>
    public double Cost { get; } = TensorPrimitives.SumOfSquares<double>(residuals);

    private Matrix<double> Covariance => _covariance ??= Damped(1e-12).Inverse();

    /// <summary>Marquardt's step in probing steps, and the fall of χ² that it promises.</summary>
    public (Vector<double> Step, double Promise) Step(double damping)
    {
        Vector<double> gradient = Project(residuals), step = Damped(damping).Solve(-gradient);
        return (step, -2 * (gradient * step) - step * (_normal * step));
    }

    /// <summary>An unknown's standard deviation in probing steps, with all the others free.</summary>
    public double Deviation(Unknown unknown)
    {
        int index = Array.IndexOf(free, (int)unknown);
        return Math.Sqrt(Math.Abs(Covariance[index, index]));
    }

    /// <summary>
    /// Rao's score test of one more unknown, given its column: its best value in steps, and that value's standard
    /// deviation. Only the part of the column that the present unknowns cannot imitate counts.
    /// </summary>
    public (double Size, double Deviation) Score(double[] column)
    {
        Vector<double> overlap = Project(column), imitation = Covariance * overlap;
        double information = Math.Max(1e-12, TensorPrimitives.SumOfSquares<double>(column) - overlap * imitation);
        double pull = TensorPrimitives.Dot<double>(column, residuals) - imitation * Project(residuals);
        return (-pull / information, 1 / Math.Sqrt(information));
    }

    private Vector<double> Project(double[] rows) =>
        Vector<double>.Build.Dense(free.Length, i => TensorPrimitives.Dot<double>(columns[i], rows));

    private Matrix<double> Damped(double damping) =>
        _normal + Matrix<double>.Build.DenseOfDiagonalVector(damping * (_normal.Diagonal() + 1e-3));
}
