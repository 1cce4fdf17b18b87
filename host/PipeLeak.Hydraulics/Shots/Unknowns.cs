using MathNet.Numerics.Interpolation;

namespace PipeLeak.Hydraulics.Shots;

/// <summary>The unknowns of a shot, apart from its valve's curve.</summary>
internal enum Unknown
{
    Speed, // m/s
    Charge, // the generator's head over the reservoir's, in the gauge's metres, so that it takes up a wrong gain
    Level, // the gauge's reading before the shot, m
    Friction, // over the rig's friction factor
    SlowShear, // unsteady friction over Zielke's, for the slowest changes
    FastShear, // and for the fastest
    Branch, // ln of the branch's impedance over the rig's
    Stub, // ln of the admittance of the pipe behind the gauge over the rig's
    Sag, // the head that the generator loses for each metre-second of wave that it sends, 1/s
    LeakDistance, // m from the gauge
    LeakFlow, // m³/s
}

/// <summary>One candidate explanation of a shot: the unknowns, followed by the valve's opening at each knot.</summary>
/// <remarks>
/// The valve passes BQ = k √(charge × drop), and its opening is asinh(k / 0.3). That is linear in k while the valve
/// throttles the wave and logarithmic once it is wide open, so a few knots follow a curve of any family.
/// </remarks>
internal sealed record Unknowns(double[] Values, double[] Knots)
{
    public const int FirstOpening = (int)Unknown.LeakFlow + 1;
    private const double Knee = 0.3, WidestOpening = 12;

    public double this[Unknown unknown] => Values[(int)unknown];

    public double[] Openings => Values[FirstOpening..];

    /// <summary>A tight rig that is just as its file says.</summary>
    public static Unknowns Nominal(double speed, double charge, double level, double[] knots, double[] openings) =>
        new([speed, charge, level, 1, 1, 1, 0, 0, 0, 0, 0, .. openings], knots);

    public static double OpeningOf(double conductance) => Math.Asinh(conductance / Knee);

    public static double ConductanceOf(double opening) => Knee * Math.Sinh(Math.Clamp(opening, -1, WidestOpening));

    public Unknowns With(Unknown unknown, double value) => Moved((int)unknown, value - this[unknown]);

    public Unknowns WithLeak(double distance, double flow) =>
        With(Unknown.LeakDistance, distance).With(Unknown.LeakFlow, flow);

    public Unknowns Moved(int index, double change)
    {
        double[] values = [.. Values];
        values[index] += change;
        return this with { Values = values };
    }

    /// <summary>The opening against time. It is monotone between knots, so a step does not ring.</summary>
    public Func<double, double> Curve()
    {
        CubicSpline spline = CubicSpline.InterpolatePchipSorted(Knots, Openings);
        return time => spline.Interpolate(Math.Clamp(time, Knots[0], Knots[^1]));
    }

    /// <summary>The same, but with the valve standing still from its last knot before a time.</summary>
    public Unknowns HeldFrom(double time)
    {
        int last = FirstOpening + Array.FindLastIndex(Knots, knot => knot < time);
        return this with { Values = [.. Values.Select((_, index) => Values[Math.Min(index, last)])] };
    }

    /// <summary>Nearly the same curve, with more knots.</summary>
    public Unknowns WithKnots(params IEnumerable<double> times)
    {
        double[] knots = [.. Knots.Concat(times).Order()];
        return new Unknowns([.. Values[..FirstOpening], .. knots.Select(Curve())], knots);
    }
}
