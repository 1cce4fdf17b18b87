using MathNet.Numerics.Statistics;
using PipeLeak.Pipes;

namespace PipeLeak.Gas.Watch;

/// <summary>A line's screened readings. A row also stands for the interval that ends at it.</summary>
internal sealed class Readings
{
    public const int FewestToCalibrate = 16;
    private const double BlockSeconds = 600, ShortGap = 200; // s

    public Readings(IReadOnlyList<LineReading> readings, WatchedLine line, double calibration)
    {
        (Line, Times) = (line, [.. readings.Select(reading => reading.Time)]);
        CalibrationRows = Times.Count(time => time - Times[0] <= calibration);
        if (CalibrationRows < FewestToCalibrate || CalibrationRows == Times.Length)
        {
            throw new InputException(
                $"The calibration must hold at least {FewestToCalibrate} readings and leave some to watch, "
                + $"but it holds {CalibrationRows} of {Times.Length}. "
                + $"They span {Times.LastOrDefault() - Times.FirstOrDefault():G6} s: if not, check their times' unit.");
        }

        Sensor Screen(string name, Func<LineReading, double> value) =>
            new(name, Times, [.. readings.Select(value)], CalibrationRows);
        static double Live(double pressure) => pressure > 0 ? pressure : double.NaN; // a dead sensor reads zero
        InletPressure = Screen("inlet pressure", reading => Live(reading.InletPressure));
        OutletPressure = Screen("outlet pressure", reading => Live(reading.OutletPressure));
        InletFlow = Screen("inlet flow", reading => reading.InletFlow);
        OutletFlow = Screen("outlet flow", reading => reading.OutletFlow);
        Sensors = [InletPressure, OutletPressure, InletFlow, OutletFlow];
        Step = Enumerable.Range(1, CalibrationRows - 1).Select(Duration).Median();

        double drop = Math.Pow(InletPressure.Usual, 2) - Math.Pow(OutletPressure.Usual, 2);
        if (!(drop > 0 && InletFlow.Usual > 0 && OutletFlow.Usual > 0))
        {
            throw new InputException(
                "In the calibration, gas must flow from the inlet to the outlet, with both flows positive and "
                + "the pressure falling. Are the ends swapped?");
        }

        Friction = drop / (line.Resistance * Flow * Flow);
        Lag = line.Capacity * drop / (Math.PI * Math.PI * Pressure * Flow);
        Usable = FindUsable(Math.Min(5 * Lag + 3 * line.Length / line.SoundSpeed, calibration / 3));
        if (Usable.Count(row => row < CalibrationRows) < FewestToCalibrate / 2)
        {
            throw new InputException("Too little of the calibration has all four sensors working. Lengthen it.");
        }

        BlockRows = (int)Math.Max(1, Math.Round(Math.Min(BlockSeconds, calibration / 24) / Step));
    }

    public WatchedLine Line { get; }

    public double[] Times { get; }

    public int CalibrationRows { get; }

    public Sensor InletPressure { get; }

    public Sensor OutletPressure { get; }

    public Sensor InletFlow { get; }

    public Sensor OutletFlow { get; }

    public Sensor[] Sensors { get; }

    /// <summary>The usual seconds between readings.</summary>
    public double Step { get; }

    public double Flow => (InletFlow.Usual + OutletFlow.Usual) / 2;

    public double Pressure => (InletPressure.Usual + OutletPressure.Usual) / 2;

    /// <summary>A first estimate of the Darcy factor, as if the flow were steady.</summary>
    public double Friction { get; }

    /// <summary>The time constant, in seconds, of the slowest pressure disturbance between fixed ends.</summary>
    public double Lag { get; }

    /// <summary>The rows on which model and meters can be compared.</summary>
    public int[] Usable { get; }

    /// <summary>How many rows are summed into one block, over which pressure noise largely cancels.</summary>
    public int BlockRows { get; }

    public double Duration(int row) => Times[row] - Times[row - 1];

    public bool IsFresh(int row) => Sensors.All(sensor => sensor.Fresh[row]);

    public bool IsGap(double seconds) => seconds > Math.Max(ShortGap, 2.5 * Step);

    // The model starts from a guess, at first and after each gap in a pressure, and needs time to forget it.
    private int[] FindUsable(double settling)
    {
        List<int> usable = [];
        double settled = Times[0] + settling;
        for (int row = 1; row < Times.Length; row++)
        {
            double unknown = Math.Max(InletPressure.Bridged[row], OutletPressure.Bridged[row]);
            if (IsGap(unknown))
            {
                settled = Math.Max(settled, Times[row] + Math.Min(settling, 3 * unknown));
            }
            else if (Times[row - 1] >= settled && !IsGap(Math.Max(InletFlow.Bridged[row], OutletFlow.Bridged[row])))
            {
                usable.Add(row);
            }
        }

        return [.. usable];
    }
}
