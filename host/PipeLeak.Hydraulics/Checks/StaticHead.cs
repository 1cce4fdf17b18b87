using PipeLeak.Pipes;

namespace PipeLeak.Hydraulics.Checks;

/// <summary>What the steady pressures at the ends of a span can show of a leak between them.</summary>
internal static class StaticHead
{
    /// <summary>Darcy's, typical of a main. The flow goes only with its square root.</summary>
    private const double Friction = 0.02;

    /// <summary>
    /// The leak flow, in m³/s, whose friction on its longer way from a node makes a given loss of pressure, by Darcy
    /// and Weisbach: Δp = Σ f (L/D) ρQ²/(2A²). Null if a section's bore is unknown.
    /// </summary>
    /// <param name="span">Level, and with no other flow.</param>
    /// <param name="position">Of the leak, in m from A.</param>
    /// <param name="loss">In Pa.</param>
    public static double? FlowThatLoses(PipeSpan span, double position, double loss)
    {
        double fromA = 0, fromB = 0, ahead = position;
        foreach (Section section in span.Sections)
        {
            if (section.Pipe?.Size.Bore is not { } bore)
            {
                return null;
            }

            double perMetre = Friction * Water.Density / (2 * bore * Math.Pow(Math.PI * bore * bore / 4, 2));
            double nearA = Math.Clamp(ahead, 0, section.Length);
            fromA += perMetre * nearA;
            fromB += perMetre * (section.Length - nearA);
            ahead -= section.Length;
        }

        return Math.Sqrt(loss / Math.Max(fromA, fromB));
    }
}
