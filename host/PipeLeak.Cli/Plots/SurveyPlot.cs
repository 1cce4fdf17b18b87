using PipeLeak.Acoustics;
using PipeLeak.Cli.Common;
using PipeLeak.Pipes;
using ScottPlot;

namespace PipeLeak.Cli.Plots;

/// <summary>Draws the evidence behind a survey: correlation against distance, spectra and coherence.</summary>
internal static class SurveyPlot
{
    // Room above a curve for the legend, as a multiple of the curve's height.
    private const double Headroom = 1.25;

    public static void Save(string path, SurveyResult result, PipeSpan span)
    {
        using var figure = new Figure();
        Plot top = figure.AddPanel(
            SurveyPrinter.Headline(result, span), "Distance from sensor A (m)", "Correlation over noise");
        if (result.Evidence is { } evidence)
        {
            DrawCorrelation(top, result, evidence, span);
            DrawSpectra(figure.AddPanel("What each sensor heard", "Frequency (Hz)", "Level (dB)"), evidence);
            DrawCoherence(figure.AddPanel("What both sensors heard", "Frequency (Hz)", "Coherence"), evidence);
        }
        else
        {
            top.Add.Annotation(result.Reason, Alignment.MiddleCenter);
        }

        figure.Save(path);
    }

    private static void DrawCorrelation(Plot panel, SurveyResult result, Evidence evidence, PipeSpan span)
    {
        Figure.AddMarker(panel, 0, Figure.Blue, LinePattern.Dashed, "Sensor A");
        Figure.AddMarker(panel, span.Length, Figure.Orange, LinePattern.Dashed, "Sensor B");
        foreach (Leak leak in result.Leaks)
        {
            Figure.AddShade(panel, leak.Low, leak.High, Figure.Red);
            Figure.AddMarker(
                panel, leak.DistanceFromA, Figure.Red, LinePattern.Solid, $"Leak, {leak.Low:F2} to {leak.High:F2} m");
        }

        foreach ((int index, OtherSource source) in result.OtherSources.Index())
        {
            string legend = index == 0 ? "Other sound" : "";
            Figure.AddMarker(panel, source.DistanceFromA, Figure.Grey, LinePattern.Dotted, legend);
        }

        Figure.AddCurve(panel, evidence.Distances, evidence.Correlation, Colors.Black);

        // The floor keeps mere noise from filling the panel and looking like peaks.
        double tallest = Math.Max(8, evidence.Correlation.Max());
        panel.Axes.SetLimits(evidence.Distances[0], evidence.Distances[^1], 0, Headroom * tallest);
    }

    private static void DrawSpectra(Plot panel, Evidence evidence)
    {
        const double RangeDb = 80;
        Figure.AddShade(panel, evidence.Band.Low, evidence.Band.High, Figure.Green);
        Figure.AddCurve(panel, evidence.Frequencies, evidence.SpectrumA, Figure.Blue, "Sensor A");
        Figure.AddCurve(panel, evidence.Frequencies, evidence.SpectrumB, Figure.Orange, "Sensor B");
        double[] levels = [.. evidence.SpectrumA.Concat(evidence.SpectrumB).Where(double.IsFinite).DefaultIfEmpty()];
        double loudest = levels.Max(), floor = Math.Max(levels.Min(), loudest - RangeDb) - 3;
        panel.Axes.SetLimits(0, TopFrequency(evidence), floor, floor + Headroom * (loudest - floor));
    }

    private static void DrawCoherence(Plot panel, Evidence evidence)
    {
        Band band = evidence.Band;
        Figure.AddShade(panel, band.Low, band.High, Figure.Green, $"Band used, {band.Low:F0}-{band.High:F0} Hz");
        Figure.AddCurve(panel, evidence.Frequencies, evidence.Coherence, Colors.Black);
        panel.Axes.SetLimits(0, TopFrequency(evidence), 0, Headroom * Math.Max(0.1, evidence.Coherence.Max()));
    }

    // A plastic pipe's band would be a sliver of a 48 kHz recording's whole range.
    private static double TopFrequency(Evidence evidence) => Math.Min(evidence.Frequencies[^1], 3 * evidence.Band.High);
}
