using PipeLeak.Node.Board;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Sensors;

/// <summary>The slow readings: static pressure, battery, the accelerometer's bias and the sensors' supply.</summary>
internal sealed class SensorPanel
{
    private const double LeastSupply = 4.5, MostSupply = 5.5;

    /// <summary>Shares of the supply: a transducer's range, and how far beyond it a sound one may read.</summary>
    private const double PressureLow = 0.1, PressureHigh = 0.9, PressureMargin = 0.05;

    /// <summary>From half the supply, as a share of it: 25 g, well past the accelerometer's offset and drift.</summary>
    private const double BiasMargin = 0.2;

    private readonly Ads1115 _voltmeter;

    public SensorPanel(II2cDevice voltmeter) => _voltmeter = new Ads1115(voltmeter);

    private enum Input
    {
        Pressure,
        Battery,
        Bias,
        Supply,
    }

    /// <summary>Blocks for about 35 ms, and takes the pressure first. The sensors must be on.</summary>
    public SensorReadings Read(Calibration calibration)
    {
        double pressure = Volts(Input.Pressure, calibration), supply = Volts(Input.Supply, calibration);
        double bias = Volts(Input.Bias, calibration), battery = Volts(Input.Battery, calibration);
        SensorFaults faults = double.IsNaN(pressure) || double.IsNaN(supply) || double.IsNaN(bias)
            || double.IsNaN(battery) ? SensorFaults.NoVoltmeter
            : supply is < LeastSupply or > MostSupply ? SensorFaults.BadSupply
            : SensorFaults.None;

        float pascals = float.NaN;
        if (faults == SensorFaults.None)
        {
            faults = Arithmetic.Abs((bias / supply) - 0.5) > BiasMargin ? SensorFaults.BadBias : SensorFaults.None;
            if (calibration.PressureSpan > 0)
            {
                pascals = Pascals(pressure / supply, calibration);
                faults |= double.IsNaN(pascals) ? SensorFaults.BadPressure : SensorFaults.None;
            }
        }

        return new SensorReadings(faults, (float)battery, pascals, calibration.AccelerationFullScale);
    }

    /// <summary>The transducer is ratiometric, so only its share of the supply counts.</summary>
    private static float Pascals(double share, Calibration calibration) =>
        share is < PressureLow - PressureMargin or > PressureHigh + PressureMargin
            ? float.NaN
            : calibration.PressureZero
                + (float)(calibration.PressureSpan * (share - PressureLow) / (PressureHigh - PressureLow));

    private double Volts(Input input, Calibration calibration) =>
        _voltmeter.Read((int)input) / calibration.Dividers[(int)input];
}
