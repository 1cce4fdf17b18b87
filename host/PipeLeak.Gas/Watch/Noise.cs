namespace PipeLeak.Gas.Watch;

/// <summary>The variance, in kg², of a residual summed over consecutive rows.</summary>
/// <param name="PerRow">The meters' part, which accumulates.</param>
/// <param name="Ends">The pressures' part, which enters only through the line pack at both ends of the sum.</param>
internal readonly record struct Noise(double PerRow, double Ends)
{
    private const double Finest = 1e-4; // of the flow: the model is no better than this

    /// <summary>The meters' own scatter in the balance, which is all that is known before a fit.</summary>
    public static Noise OfMeters(Readings readings)
    {
        double scatter = double.Hypot(readings.InletFlow.Noise, readings.OutletFlow.Noise);
        return new Noise(Math.Pow(Math.Max(scatter, Finest * readings.Flow) * readings.Step, 2), 0);
    }

    public double Over(int rows) => PerRow * rows + Ends;

    public Noise Times(double factor) => new(PerRow * factor, Ends * factor);

    /// <summary>Raises this noise to what a tight line's residuals show, summed over a short and a long run.</summary>
    public Noise RaisedTo(double[] residuals, int blockRows)
    {
        double[] sums = RunningSums(residuals);
        double Variance(int rows) =>
            Enumerable.Range(rows, sums.Length - rows).Average(i => Math.Pow(sums[i] - sums[i - rows], 2));
        int few = Math.Clamp(blockRows / 2, 1, residuals.Length / 8), many = 4 * few;
        double perRow = Math.Max(PerRow, (Variance(many) - Variance(few)) / (many - few));
        return new Noise(perRow, Math.Max(0, Math.Max(Variance(few) - few * perRow, Variance(many) - many * perRow)));
    }

    /// <summary>Element i is the sum of the first i values.</summary>
    public static double[] RunningSums(IEnumerable<double> values)
    {
        double sum = 0;
        return [0, .. values.Select(value => sum += value)];
    }
}
