using PipeLeak.Pipes;

namespace PipeLeak.Gas.Steady;

/// <summary>A tight line measured in steady flow: Pa absolute, standard m³/s and K.</summary>
internal sealed record FlowTest(double InletPressure, double OutletPressure, double StandardFlow, double Temperature);

/// <summary>A test against the fit.</summary>
/// <param name="OutletPressure">As measured.</param>
/// <param name="Efficiency">What this test alone would give.</param>
/// <param name="Predicted">The outlet pressure with the efficiency of the other tests, if there are any.</param>
internal sealed record FittedTest(double OutletPressure, double Efficiency, double? Predicted)
{
    public double? Error => Predicted / OutletPressure - 1;
}

/// <summary>The one efficiency that best explains a line's tests, and how it predicts each one left out.</summary>
internal sealed record EfficiencyFit(double Efficiency, IReadOnlyList<FittedTest> Tests)
{
    public double? WorstError => Tests.Max(test => Size(test.Error));

    public double? MeanError => Tests.Average(test => Size(test.Error));

    /// <remarks>
    /// The outlet's p² falls in proportion to the drag 1/E². Least squares on its relative error therefore makes the
    /// drag a weighted mean, in which tests with little pressure drop count for little.
    /// </remarks>
    public static EfficiencyFit Of(GasLine line, IReadOnlyList<FlowTest> tests)
    {
        Require.Positive(tests.Count);
        (double Drag, double Weight)[] alone = [.. tests.Select((test, i) => Weigh(line, test, i + 1))];
        (double sum, double weight) = (alone.Sum(test => test.Drag * test.Weight), alone.Sum(test => test.Weight));
        FittedTest LeaveOut(FlowTest test, (double Drag, double Weight) own)
        {
            double others = Math.Sqrt((weight - own.Weight) / (sum - own.Drag * own.Weight));
            GasLine fitted = line with { Temperature = test.Temperature, Efficiency = others };
            double? predicted = double.IsNormal(others)
                ? Weymouth.TryOutletPressure(fitted, test.InletPressure, test.StandardFlow, []) ?? 0
                : null;
            return new FittedTest(test.OutletPressure, 1 / Math.Sqrt(own.Drag), predicted);
        }

        return new EfficiencyFit(Math.Sqrt(weight / sum), [.. tests.Zip(alone, LeaveOut)]);
    }

    private static (double Drag, double Weight) Weigh(GasLine line, FlowTest test, int number)
    {
        if (test is not { InletPressure: > 0, OutletPressure: > 0, StandardFlow: > 0, Temperature: > 0 })
        {
            throw new InputException($"Test {number} must have pressures, a flow and a temperature above zero.");
        }

        try
        {
            GasLine ideal = line with { Temperature = test.Temperature, Efficiency = 1 };
            double idealFlow = Weymouth.Flow(ideal, test.InletPressure, test.OutletPressure);
            double drag = Math.Pow(idealFlow / test.StandardFlow, 2);
            double atRest = Weymouth.OutletSquared(ideal, test.InletPressure, 0, []);
            return (drag, Math.Pow((atRest / Math.Pow(test.OutletPressure, 2) - 1) / drag, 2));
        }
        catch (InputException refusal)
        {
            throw new InputException($"Test {number}: {refusal.Message}", refusal);
        }
    }

    private static double? Size(double? error) => error < 0 ? -error : error;
}
