using CSparse;
using CSparse.Double;
using CSparse.Double.Factorization;
using CSparse.Ordering;

namespace PipeLeak.Gas.Transient;

/// <summary>The derivatives of the junctions' mass balances by their pressures. The pattern never changes.</summary>
internal sealed class JunctionMatrix
{
    // The columns are diagonally dominant, so the diagonal is a safe pivot and the order is kept.
    private const double PivotTolerance = 1e-3;

    private readonly SparseMatrix _matrix;
    private readonly int[] _order;
    private readonly bool[] _held;
    private SparseLU? _factors;

    public JunctionMatrix(bool[] held, IEnumerable<Branch> branches)
    {
        _held = held;
        SortedSet<int>[] columns = [.. held.Select((_, i) => new SortedSet<int> { i })];
        foreach (Branch branch in branches.Where(branch => !held[branch.From] && !held[branch.To]))
        {
            columns[branch.From].Add(branch.To);
            columns[branch.To].Add(branch.From);
        }

        int[] rows = [.. columns.SelectMany(column => column)], starts = new int[held.Length + 1];
        for (int i = 0; i < held.Length; i++)
        {
            starts[i + 1] = starts[i] + columns[i].Count;
        }

        _matrix = new SparseMatrix(held.Length, held.Length, new double[rows.Length], rows, starts);
        _order = AMD.Generate(_matrix, ColumnOrdering.MinimumDegreeAtPlusA);
    }

    public void Clear()
    {
        Array.Clear(_matrix.Values);
        for (int i = 0; i < _held.Length; i++)
        {
            _matrix.Values[Slot(i, i)] = _held[i] ? 1 : 0;
        }
    }

    public void Add(int row, int column, double value)
    {
        if (!_held[row] && !_held[column])
        {
            _matrix.Values[Slot(row, column)] += value;
        }
    }

    public bool TryFactorise()
    {
        try
        {
            _factors = SparseLU.Create(_matrix, _order, PivotTolerance);
            return true;
        }
        catch (Exception failure) when (failure.Message.Contains("pivot", StringComparison.OrdinalIgnoreCase))
        {
            // CSparse has no type of its own for a singular matrix.
            return false;
        }
    }

    /// <summary>Finds the changes of pressure that take up each free junction's surplus of gas.</summary>
    public void Solve(double[] surplus, double[] changes)
    {
        for (int i = 0; i < _held.Length; i++)
        {
            surplus[i] = _held[i] ? 0 : surplus[i];
        }

        _factors!.Solve(surplus, changes);
    }

    private int Slot(int row, int column)
    {
        int[] starts = _matrix.ColumnPointers;
        return Array.BinarySearch(_matrix.RowIndices, starts[column], starts[column + 1] - starts[column], row);
    }
}
