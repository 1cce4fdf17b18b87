namespace PipeLeak.Gas.Transient;

/// <summary>A fitting between two junctions that has no length and holds no gas.</summary>
public sealed class GasLink
{
    private GasLink(LinkKind kind, string name, string from, string to, Schedule setting) =>
        (Kind, Name, From, To, Setting) = (kind, name, from, to, setting);

    /// <summary>Unique among the pipes and links.</summary>
    public string Name { get; }

    /// <summary>The junction at its inlet.</summary>
    public string From { get; }

    /// <summary>The junction at its outlet.</summary>
    public string To { get; }

    internal LinkKind Kind { get; }

    internal Schedule Setting { get; }

    /// <summary>Open both ways while its schedule is above one half. With no schedule it is a short pipe.</summary>
    public static GasLink Valve(string name, string from, string to, Schedule? open = null) =>
        new(LinkKind.Valve, name, from, to, open ?? 1);

    /// <summary>Lowers the pressure to an absolute set point in Pa. It shuts against reverse flow.</summary>
    public static GasLink Regulator(string name, string from, string to, Schedule outletPressure) =>
        new(LinkKind.Regulator, name, from, to, outletPressure);

    /// <summary>Multiplies the absolute pressure by a ratio of 1 or more. It shuts against reverse flow.</summary>
    public static GasLink Compressor(string name, string from, string to, Schedule ratio) =>
        new(LinkKind.Compressor, name, from, to, ratio);

    /// <summary>Raises the pressure to an absolute set point in Pa. It shuts against reverse flow.</summary>
    public static GasLink Booster(string name, string from, string to, Schedule outletPressure) =>
        new(LinkKind.Booster, name, from, to, outletPressure);

    /// <summary>The outlet pressure that the link works towards, and its derivative by the inlet's.</summary>
    internal (double Pressure, double Gain) Target(double inlet, double time) => (Kind, Setting.At(time)) switch
    {
        (LinkKind.Compressor, double ratio) => (ratio * inlet, ratio),
        (LinkKind.Regulator, double setPoint) when inlet > setPoint => (setPoint, 0),
        (LinkKind.Booster, double setPoint) when inlet < setPoint => (setPoint, 0),
        _ => (inlet, 1),
    };
}

internal enum LinkKind
{
    Valve,
    Regulator,
    Compressor,
    Booster,
}
