namespace PipeLeak.Gas.Watch;

/// <summary>Metered less modelled gas, in kg, for each usable row.</summary>
/// <param name="Balance">At the inlet less at the outlet: the gas unaccounted for. It gives a leak's flow.</param>
/// <param name="Through">The mean of both ends: what friction does not explain. It gives a leak's place.</param>
internal sealed record Residuals(double[] Balance, double[] Through)
{
    private const double LongestStep = 30; // s
    private const int MostSteps = 200; // across one gap

    /// <summary>Runs the model on the measured pressures, as far as the first so many usable rows.</summary>
    public static Residuals Of(Readings readings, Hypothesis guess, int count)
    {
        double[] inlet = readings.InletPressure.Values, outlet = readings.OutletPressure.Values;
        double zero = guess[Unknown.PressureZero] * readings.Pressure;
        var model = new LineModel(
            readings.Line,
            readings.Friction * Math.Exp(guess[Unknown.Friction]),
            Math.Exp(guess[Unknown.Pack]),
            guess[Unknown.LeakPlace],
            inlet[0],
            outlet[0] - zero);
        var residuals = new Residuals(new double[count], new double[count]);
        for (int row = 1, done = 0; done < count; row++)
        {
            int steps = (int)Math.Min(MostSteps, Math.Ceiling(readings.Duration(row) / LongestStep));
            double step = readings.Duration(row) / steps, start = readings.Times[row - 1] - readings.Times[0];
            (double entering, double leaving) = Metered(readings, guess, row);
            for (int i = 1; i <= steps; i++)
            {
                (double flowIn, double flowOut) = model.Advance(
                    step,
                    double.Lerp(inlet[row - 1], inlet[row], (double)i / steps),
                    double.Lerp(outlet[row - 1], outlet[row], (double)i / steps) - zero,
                    readings.Flow * guess.LeakBetween(start + (i - 1) * step, start + i * step));
                (entering, leaving) = (entering - flowIn * step, leaving - flowOut * step);
            }

            if (row == readings.Usable[done])
            {
                (residuals.Balance[done], residuals.Through[done]) = (entering - leaving, (entering + leaving) / 2);
                done++;
            }
        }

        return residuals;
    }

    private static (double Entering, double Leaving) Metered(Readings readings, Hypothesis guess, int row)
    {
        double days = (readings.Times[row] - readings.Times[0]) / Hypothesis.Day;
        double Mass(Sensor meter, double side, Unknown drift)
        {
            double flow = (meter.Values[row - 1] + meter.Values[row]) / 2;
            double bias = side * (guess[Unknown.MeterGain] * flow + guess[Unknown.MeterZero] * readings.Flow);
            return (flow - bias - days * guess[drift] * flow) * readings.Duration(row);
        }

        return (
            Mass(readings.InletFlow, 0.5, Unknown.InletDrift), Mass(readings.OutletFlow, -0.5, Unknown.OutletDrift));
    }
}
