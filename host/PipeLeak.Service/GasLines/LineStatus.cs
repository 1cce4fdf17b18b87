namespace PipeLeak.Service.GasLines;

/// <summary>What the watch makes of a line.</summary>
internal enum LineState
{
    /// <summary>No reading follows the calibration period, or the last repair.</summary>
    Waiting,

    /// <summary>The readings show no leak.</summary>
    Quiet,

    /// <summary>The readings show a leak.</summary>
    Leak,

    /// <summary>The readings cannot tell.</summary>
    Inconclusive,
}

/// <summary>The watch's latest word.</summary>
/// <param name="State">What it makes of the line.</param>
/// <param name="Reason">Why, in words.</param>
/// <param name="AsOf">The time of the last reading that it took in.</param>
/// <param name="SmallestMassFlow">The smallest leak that it would now notice, in kg/s.</param>
internal sealed record LineStatus(
    LineState State, string Reason, DateTimeOffset? AsOf = null, double? SmallestMassFlow = null)
{
    /// <summary>Gaps, stuck sensors and whatever else weakens it.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>A gas line, and how it is.</summary>
/// <param name="Id">As in its routes and its topic.</param>
/// <param name="Line">As it was given.</param>
/// <param name="Watch">Null until the watch has run on the line as it now is.</param>
internal sealed record KnownLine(string Id, LineDescription Line, LineStatus? Watch);

/// <summary>One moment of the watch's curves.</summary>
/// <param name="Time">The end of some minutes.</param>
/// <param name="Imbalance">The gas that a tight line cannot account for over them, in kg/s.</param>
/// <param name="Unexplained">What is left of that once the leak is allowed for.</param>
internal sealed record CurvePoint(DateTimeOffset Time, double Imbalance, double Unexplained);

/// <summary>A leak as one run of the watch sees it: in m from the inlet with the 95% interval, and in kg/s.</summary>
internal sealed record LineLeak(DateTimeOffset DetectedAt, double Distance, double Low, double High, double Flow);

/// <summary>What findings and checks take from one run of the watch.</summary>
/// <param name="Status">Its word.</param>
/// <param name="Since">The first reading that it watched after the calibration.</param>
/// <param name="Leaks">Those that it saw.</param>
/// <param name="Steady">The same readings, averaged for Weymouth's equation. Null if they are too few.</param>
internal sealed record LineEvidence(LineStatus Status, DateTimeOffset? Since, LineLeak[] Leaks, SteadyEvidence? Steady)
{
    public static LineEvidence None(LineState state, string reason, DateTimeOffset? asOf) =>
        new(new LineStatus(state, reason, asOf), null, [], null);
}
