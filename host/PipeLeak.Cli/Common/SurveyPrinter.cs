using PipeLeak.Acoustics;
using PipeLeak.Pipes;

namespace PipeLeak.Cli.Common;

/// <summary>Words a survey for a crew: where to dig, how sure that is, and what to do next.</summary>
internal static class SurveyPrinter
{
    public static void Write(TextWriter output, SurveyResult result, PipeSpan span)
    {
        foreach (Leak leak in result.Leaks)
        {
            output.WriteLine(WhereToDig(leak, span));
            output.WriteLine(
                $"  95% interval: {leak.Low:F2} to {leak.High:F2} m from A. " +
                $"Heard at {leak.Band.Low:F0}-{leak.Band.High:F0} Hz.");
            output.WriteLine($"  Most of the doubt is {Cause(leak.Uncertainty.Dominant)}. {leak.Uncertainty.Remedy}");
        }

        if (result.Verdict != Verdict.Leak)
        {
            output.WriteLine(Headline(result, span));
            output.WriteLine($"  {result.Reason}");
        }

        foreach (OtherSource source in result.OtherSources)
        {
            output.WriteLine($"Also heard: {Describe(source)}.");
        }

        foreach (string warning in result.Warnings)
        {
            output.WriteLine($"Warning: {warning}");
        }

        output.WriteLine($"Next: {result.NextStep}");
    }

    /// <summary>The result in one line.</summary>
    public static string Headline(SurveyResult result, PipeSpan span) => result.Verdict switch
    {
        Verdict.Leak when result.Leaks is [Leak only] => WhereToDig(only, span),
        Verdict.Leak =>
            $"Dig {string.Join(" and ", result.Leaks.Select(x => $"{x.DistanceFromA:F1} m"))} from sensor A",
        Verdict.NoLeak => "No leak heard between the sensors",
        Verdict.Outside => "Do not dig: the sound comes from outside the span",
        _ => "Inconclusive: do not dig on this recording",
    };

    private static string WhereToDig(Leak leak, PipeSpan span)
    {
        // Rounded up from the printed position, so that the printed margin covers the whole interval.
        double position = Math.Round(leak.DistanceFromA, 1);
        double margin = Math.Max(1, Math.Ceiling(10 * Math.Max(leak.High - position, position - leak.Low) - 1e-9)) / 10;
        return $"Dig {position:F1} m from sensor A, ±{margin:F1} m ({span.Length - position:F1} m from B)";
    }

    private static string Cause(ErrorSource source) => source switch
    {
        ErrorSource.WaveSpeed => "the wave speed",
        ErrorSource.Length => "the pipe's length",
        ErrorSource.Clock => "the recorders' clocks",
        _ => "noise in the recording",
    };

    private static string Describe(OtherSource source) => source.Kind switch
    {
        SourceKind.BeyondA => "a steady sound at or beyond sensor A",
        SourceKind.BeyondB => "a steady sound at or beyond sensor B",
        SourceKind.Intermittent => $"a sound that came and went, like a tap, {source.DistanceFromA:F1} m from A",
        SourceKind.Echo => $"an echo that seems to be {source.DistanceFromA:F1} m from A",
        SourceKind.OutOfRange =>
            $"a delay of {source.Delay * 1e3:F1} ms, too long for this span; check the length, speed and clocks",
        _ => $"a steady sound near {source.DistanceFromA:F0} m from A, too uncertain to dig at",
    };
}
