namespace PipeLeak.Service.Findings;

/// <summary>What a finding is checked against.</summary>
internal enum CheckModel
{
    /// <summary>The echoes of a pressure wave that was fired into the span.</summary>
    Shot,

    /// <summary>The arrival times of a pressure drop.</summary>
    Burst,

    /// <summary>The steady pressures at the two nodes.</summary>
    StaticPressure,

    /// <summary>A gas line's mean pressures and flows, by Weymouth's equation.</summary>
    Weymouth,

    /// <summary>The transient model that the watch runs beside a gas line's readings.</summary>
    Transient,
}

/// <summary>How a check came out.</summary>
internal enum CheckOutcome
{
    /// <summary>The evidence shows a leak there too.</summary>
    Agrees,

    /// <summary>The evidence could have shown a leak there, and does not.</summary>
    Disagrees,

    /// <summary>There is no evidence, or it would look the same either way.</summary>
    NotTestable,
}

/// <summary>A second opinion on a finding, from other physics. It changes neither its status nor its place.</summary>
/// <param name="Model">What it was checked against.</param>
/// <param name="Outcome">How that came out.</param>
/// <param name="Reason">Why, in words for the crew.</param>
/// <param name="Figures">The numbers behind it, by name and in SI units. One that is unknown is left out.</param>
internal sealed record Check(
    CheckModel Model, CheckOutcome Outcome, string Reason, IReadOnlyDictionary<string, double> Figures)
{
    public static Check Of(
        CheckModel model, CheckOutcome outcome, string reason, params (string Name, double? Value)[] figures) => new(
        model,
        outcome,
        reason,
        figures.Where(figure => double.IsFinite(figure.Value ?? double.NaN))
            .ToDictionary(figure => figure.Name, figure => figure.Value!.Value));
}
