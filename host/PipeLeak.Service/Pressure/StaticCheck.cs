using PipeLeak.Hydraulics.Checks;
using PipeLeak.Pipes;
using PipeLeak.Service.Findings;

namespace PipeLeak.Service.Pressure;

/// <summary>
/// Checks an acoustic finding against the nodes' static pressures. They can show that a main was too slack to leak
/// aloud. They can never show a leak, because heights and demand, which also set their difference, are unknown.
/// </summary>
internal static class StaticCheck
{
    /// <summary>In Pa, for each node. An estimate: 1% of the reference transducer's span.</summary>
    private const double ReadingError = 16e3;

    /// <summary>Pressures are gauge, in Pa, from the survey that last heard the finding.</summary>
    public static Check Of(Basis finding, double? pressureA, double? pressureB, PipeSpan pipe)
    {
        if (pressureA is not { } a || pressureB is not { } b)
        {
            return Describe(CheckOutcome.NotTestable, "The nodes did not both read the pressure.", null);
        }

        string read = $"The nodes read {a / 1e3:F0} and {b / 1e3:F0} kPa";
        if (Math.Max(a, b) <= ReadingError)
        {
            return Describe(
                CheckOutcome.Disagrees,
                $"{read}, so nothing drove a leak, unless the pipe dips or the transducers are shut off from it.",
                null);
        }

        double? flow = StaticHead.FlowThatLoses(pipe, finding.Place().On(pipe).Distance, Math.Sqrt(2) * ReadingError);
        string limit = flow is null ? "" : $", and their error hides any leak of under {flow * 1e3:0.0#} L/s";
        return Describe(
            CheckOutcome.NotTestable, $"{read}. Height and demand would part them just as a leak does{limit}.", flow);

        Check Describe(CheckOutcome outcome, string reason, double? smallest) => Check.Of(
            CheckModel.StaticPressure, outcome, reason,
            ("pressureA", pressureA), ("pressureB", pressureB), ("smallestFlow", smallest));
    }
}
