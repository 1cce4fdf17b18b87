using PipeLeak.Hydraulics.Shots;

namespace PipeLeak.Service.Pressure;

/// <summary>The heads at a bench's gauge, in m of water to a tenth of a millimetre.</summary>
/// <param name="Start">The time of the first sample, in s after the shot's start second.</param>
/// <param name="SampleRate">In Hz.</param>
/// <param name="Measured">The part of the capture that was fitted, or all of it if none was.</param>
/// <param name="Fitted">The best model, if any.</param>
/// <param name="Tight">The best model without a leak, if any.</param>
internal sealed record ShotCurves(double Start, double SampleRate, double[] Measured, double[]? Fitted, double[]? Tight)
{
    public static ShotCurves Of(ShotTrace trace, ShotEvidence? fit)
    {
        ShotTrace shown = fit?.Measured ?? trace;
        return new(shown.Start, shown.SampleRate, Rounded(shown.Heads)!, Rounded(fit?.Fitted), Rounded(fit?.Tight));
    }

    private static double[]? Rounded(IEnumerable<double>? heads) =>
        heads?.Select(head => Math.Round(head, 4)).ToArray();
}
