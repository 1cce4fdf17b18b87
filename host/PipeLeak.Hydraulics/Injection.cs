namespace PipeLeak.Hydraulics;

/// <summary>
/// How a generator fires. A share goes from 0 to 1: of the head rise that it imposes or, where
/// <see cref="ValveArea"/> is given, of the opening of a valve with the generator's head behind it.
/// </summary>
public sealed record Injection
{
    /// <summary>When it fires, in s. Zero by default.</summary>
    public double Start { get; init; }

    /// <summary>The seconds that the share takes to reach 1. By default 0.06.</summary>
    public double RiseTime { get; init; } = 0.06;

    /// <summary>The share is (t / <see cref="RiseTime"/>) to this power. By default 1, a ramp.</summary>
    public double Power { get; init; } = 1;

    /// <summary>A measured share against the time since <see cref="Start"/>, in place of the power law.</summary>
    public IReadOnlyList<CurvePoint> Curve { get; init; } = [];

    /// <summary>The open valve's discharge coefficient times its area, in m².</summary>
    public double? ValveArea { get; init; }

    /// <summary>The gas cushion behind the valve, in m³. Without it the generator's head does not sag.</summary>
    public double? GasVolume { get; init; }

    internal double ShareAt(double time) =>
        time <= Start ? 0
        : Curve.Count > 0 ? CurvePoint.Interpolate(Curve, time - Start)
        : Math.Pow(Math.Min(1, (time - Start) / RiseTime), Power);
}

/// <summary>A point of a curve that is straight between its points and level beyond its ends.</summary>
public sealed record CurvePoint
{
    /// <summary>In s.</summary>
    public required double Time { get; init; }

    /// <summary>The share of the full head, opening or flow.</summary>
    public required double Share { get; init; }

    /// <summary>The share at a time. A curve without points stays at 1.</summary>
    internal static double Interpolate(IReadOnlyList<CurvePoint> curve, double time)
    {
        if (curve.Count == 0)
        {
            return 1;
        }

        int low = 0, high = curve.Count - 1;
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) = curve[middle].Time <= time ? (middle, high) : (low, middle);
        }

        (CurvePoint before, CurvePoint after) = (curve[low], curve[high]);
        return time <= before.Time ? before.Share
            : time >= after.Time ? after.Share
            : double.Lerp(before.Share, after.Share, (time - before.Time) / (after.Time - before.Time));
    }
}
