namespace PipeLeak.Pipes;

/// <summary>Every interval and tolerance in PipeLeak is at 95%.</summary>
internal static class Confidence
{
    /// <summary>Half the width of a normal distribution's central 95%, in standard deviations.</summary>
    public const double Z95 = 1.959964;
}
