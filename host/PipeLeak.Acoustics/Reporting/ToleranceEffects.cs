using PipeLeak.Pipes;

namespace PipeLeak.Acoustics.Reporting;

/// <summary>How far, in m, a span's tolerances can move the position that a delay gives. To first order.</summary>
internal static class ToleranceEffects
{
    // The share of a tolerance by which a section is changed to find the slope.
    private const double Nudge = 0.01;

    /// <summary>Sections are measured one by one, so their lengths err independently.</summary>
    public static double OfLength(PipeSpan span, double delay) => InQuadrature(
        span,
        delay,
        group: (_, index) => index,
        nudge: section => section with { Length = section.Length + Nudge * section.LengthTolerance });

    public static double OfSpeed(PipeSpan span, double delay) => InQuadrature(
        span,
        delay,
        group: (section, _) => SpeedKind(section),
        nudge: section => section with { Speed = section.Speed * (1 + Nudge * section.SpeedTolerance) });

    /// <summary>The speeds of sections of one kind err together, and of different kinds independently.</summary>
    public static object SpeedKind(Section section) => section.Pipe?.Material ?? (object)section.Speed;

    private static double InQuadrature(
        PipeSpan span, double delay, Func<Section, int, object> group, Func<Section, Section> nudge)
    {
        object[] groups = [.. span.Sections.Select(group)];
        double squares = 0;
        foreach (object moved in groups.Distinct())
        {
            var changed = new PipeSpan(span.Sections.Zip(groups, (s, own) => own.Equals(moved) ? nudge(s) : s));
            squares += Math.Pow((changed.PositionOf(delay) - span.PositionOf(delay)) / Nudge, 2);
        }

        return Math.Sqrt(squares);
    }
}
