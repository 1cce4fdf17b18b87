namespace PipeLeak.Gas.Watch;

/// <summary>What a fit may adjust. Each is a pure number, and zero for a tight line that is as described.</summary>
internal enum Unknown
{
    /// <summary>The logarithm of the friction over its first estimate.</summary>
    Friction,

    /// <summary>The logarithm of the line pack over the nominal one.</summary>
    Pack,

    /// <summary>The inlet meter's gain less the outlet meter's.</summary>
    MeterGain,

    /// <summary>The inlet meter's zero less the outlet meter's, over the usual flow.</summary>
    MeterZero,

    /// <summary>The outlet pressure's zero error, over the usual pressure.</summary>
    PressureZero,

    /// <summary>The change in the inlet meter's gain in a day.</summary>
    InletDrift,

    /// <summary>The change in the outlet meter's gain in a day.</summary>
    OutletDrift,

    /// <summary>The leak's full flow, over the usual flow.</summary>
    LeakFlow,

    /// <summary>The leak's distance from the inlet, over the length.</summary>
    LeakPlace,

    /// <summary>Hours from the first reading to the leak's opening.</summary>
    LeakStart,

    /// <summary>Hours that the leak takes to grow to its full flow.</summary>
    LeakGrowth,
}

/// <summary>A value for every unknown.</summary>
internal sealed class Hypothesis
{
    public const double Hour = 3600, Day = 24 * Hour;

    private readonly double[] _values;

    private Hypothesis(double[] values) => _values = values;

    public static Hypothesis Nominal { get; } = new(new double[Enum.GetValues<Unknown>().Length]);

    public double this[Unknown unknown] => _values[(int)unknown];

    public Hypothesis With(Unknown unknown, double value)
    {
        double[] values = [.. _values];
        values[(int)unknown] = value;
        return new Hypothesis(values);
    }

    /// <summary>The leak's mean share of the usual flow between two times, in seconds from the first reading.</summary>
    public double LeakBetween(double from, double to) =>
        this[Unknown.LeakFlow] * (OpenFor(to) - OpenFor(from)) / (to - from);

    private double OpenFor(double time)
    {
        double age = Math.Max(0, time - this[Unknown.LeakStart] * Hour), growth = this[Unknown.LeakGrowth] * Hour;
        return age < growth ? age * age / (2 * growth) : age - growth / 2;
    }
}
