namespace PipeLeak.Hydraulics.Networks;

/// <summary>Pipes and valves between junctions. Heads and elevations are metres above one datum.</summary>
internal sealed record Network(IReadOnlyList<Junction> Junctions, IReadOnlyList<NetworkPipe> Pipes)
{
    public IReadOnlyList<Valve> Valves { get; init; } = [];

    public Physics Physics { get; init; } = new();

    /// <summary>The junctions whose head is recorded. All of them if there are none.</summary>
    public IReadOnlyList<string> Gauges { get; init; } = [];

    public Dictionary<string, int> IndexJunctions() =>
        Junctions.Index().ToDictionary(junction => junction.Item.Name, junction => junction.Index);
}

/// <summary>Where pipes and valves end. With one pipe and nothing else it is a dead end.</summary>
internal sealed record Junction(string Name)
{
    public double Elevation { get; init; }

    /// <summary>A fixed head, which makes it a reservoir.</summary>
    public double? Head { get; init; }

    /// <summary>The flow drawn whatever the pressure, in m³/s, times the share of <see cref="DemandCurve"/>.</summary>
    public double Demand { get; init; }

    public IReadOnlyList<CurvePoint> DemandCurve { get; init; } = [];

    public Orifice? Leak { get; init; }

    public Generator? Generator { get; init; }

    public double DemandAt(double time) => Demand * CurvePoint.Interpolate(DemandCurve, time);
}

internal sealed record NetworkPipe(string From, string To, RigPipe Body);

/// <summary>A valve whose discharge coefficient times area, in m², follows a curve of shares.</summary>
internal sealed record Valve(string From, string To, double Area)
{
    public IReadOnlyList<CurvePoint> Curve { get; init; } = [];

    public double AreaAt(double time) => Area * CurvePoint.Interpolate(Curve, time);
}

/// <summary>A leak, by its steady flow in m³/s and the share by which its area grows for each metre of head.</summary>
internal sealed record Orifice(double Flow, double AreaGrowth = 0)
{
    /// <summary>The law of fixed and variable area discharges (FAVAD). Pressures are heads above the leak.</summary>
    public double FlowAt(double pressure, double steadyPressure) =>
        Flow * Math.Sqrt(Math.Max(0, pressure) / steadyPressure)
        * Math.Max(0, 1 + AreaGrowth * (pressure - steadyPressure));
}

internal sealed record Generator(double Head, Injection Injection);
