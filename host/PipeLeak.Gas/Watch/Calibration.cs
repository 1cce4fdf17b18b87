using PipeLeak.Pipes;

namespace PipeLeak.Gas.Watch;

/// <summary>What the leak-free period teaches: the line, its meters, and the noise of both residuals.</summary>
internal sealed record Calibration(Estimate Estimate, Noise Balance, Noise Through)
{
    public static Calibration Learn(Readings readings)
    {
        Unknown[] free = [Unknown.Friction, Unknown.Pack, Unknown.MeterGain, Unknown.MeterZero, Unknown.PressureZero];
        int count = readings.Usable.Count(row => row < readings.CalibrationRows);
        Noise balance = Noise.OfMeters(readings), through = balance.Times(0.25);
        Estimate rough = new LineFit(readings, count, balance, through).Solve(Hypothesis.Nominal, free);
        if (!double.IsFinite(rough.Cost))
        {
            throw new InputException("No line of this size gives these readings. Check the sizes and the units.");
        }

        Residuals left = Residuals.Of(readings, rough.Best, count);
        balance = balance.RaisedTo(left.Balance, readings.BlockRows);
        through = through.RaisedTo(left.Through, readings.BlockRows);
        Estimate weighted = new LineFit(readings, count, balance, through).Solve(rough.Best, free);
        return new Calibration(weighted, balance, through);
    }
}
