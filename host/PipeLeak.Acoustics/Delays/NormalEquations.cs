using System.Numerics.Tensors;

namespace PipeLeak.Acoustics.Delays;

/// <summary>
/// Weighted least squares in a few unknowns. MathNet spreads even these over threads, at many times the cost.
/// </summary>
internal sealed class NormalEquations(int unknowns)
{
    private readonly double[,] _matrix = new double[unknowns, unknowns];
    private readonly double[] _gradient = new double[unknowns];

    /// <summary>Of the information matrix, once solved.</summary>
    public double Determinant { get; private set; } = 1;

    /// <summary>Adds an observation that is off by <paramref name="error"/>, with one over its variance.</summary>
    public void Add(ReadOnlySpan<double> slopes, double error, double information)
    {
        for (int i = 0; i < unknowns; i++)
        {
            _gradient[i] += information * slopes[i] * error;
            for (int j = 0; j < unknowns; j++)
            {
                _matrix[i, j] += information * slopes[i] * slopes[j];
            }
        }
    }

    public void AddPrior(int unknown, double error, double information)
    {
        _matrix[unknown, unknown] += information;
        _gradient[unknown] += information * error;
    }

    /// <summary>The best change of the unknowns, and the fall in χ² that it promises. Call it once.</summary>
    public (double[] Change, double Gain) Solve()
    {
        for (int pivot = 0; pivot < unknowns; pivot++)
        {
            Eliminate(pivot);
        }

        double[] change = new double[unknowns];
        for (int i = 0; i < unknowns; i++)
        {
            for (int j = 0; j < unknowns; j++)
            {
                change[i] += _matrix[i, j] * _gradient[j];
            }
        }

        return (change, TensorPrimitives.Dot<double>(change, _gradient));
    }

    /// <summary>Once solved.</summary>
    public double Covariance(int i, int j) => _matrix[i, j];

    /// <summary>One step of Gauss–Jordan inversion in place. A positive definite matrix needs no row swaps.</summary>
    private void Eliminate(int pivot)
    {
        double value = _matrix[pivot, pivot];
        Determinant *= value;
        _matrix[pivot, pivot] = 1;
        for (int j = 0; j < unknowns; j++)
        {
            _matrix[pivot, j] /= value;
        }

        for (int i = 0; i < unknowns; i++)
        {
            if (i == pivot)
            {
                continue;
            }

            double factor = _matrix[i, pivot];
            _matrix[i, pivot] = 0;
            for (int j = 0; j < unknowns; j++)
            {
                _matrix[i, j] -= factor * _matrix[pivot, j];
            }
        }
    }
}
