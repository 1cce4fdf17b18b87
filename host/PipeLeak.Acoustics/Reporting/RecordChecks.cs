using PipeLeak.Acoustics.Conditioning;
using PipeLeak.Pipes;

namespace PipeLeak.Acoustics.Reporting;

/// <summary>What can be wrong with a record, in the crew's words.</summary>
internal static class RecordChecks
{
    private const double ShortestSeconds = 1;
    private const int ShortestSamples = 512;
    private const int FewestCells = 3;

    /// <summary>Why a record cannot be analysed at all, or null.</summary>
    public static SurveyResult? RefusePlan(FramePlan plan, PipeSpan span)
    {
        double seconds = plan.Length / plan.SampleRate;
        double needed = Math.Max(Math.Max(ShortestSeconds, ShortestSamples / plan.SampleRate), 12 * span.CrossingTime);
        if (seconds < needed)
        {
            return SurveyResult.Inconclusive(
                $"The record lasts {seconds:0.##} s, and this span needs at least {needed:0.#} s.",
                $"Record for {Math.Max(30, 2 * needed):0} s or more.");
        }

        if (plan.Size < 3 * span.CrossingTime * plan.SampleRate)
        {
            return SurveyResult.Inconclusive(
                $"Sound takes {span.CrossingTime:0.#} s to cross the span, too long for this sample rate.",
                "Check the length and the wave speed, or record at a lower rate.");
        }

        return plan.Cells.Count >= FewestCells ? null : SurveyResult.Inconclusive(
            "The band to listen in is too narrow, or lies above what the record and the pipe carry.",
            "Widen or lower the band, or leave it unset.");
    }

    /// <summary>Why nothing can be drawn from what cleaning left, or null.</summary>
    public static SurveyResult? RefuseSums(SpectrumSums sums, FramePlan plan)
    {
        double seconds = plan.Length / plan.SampleRate;
        foreach ((string name, SensorSums sensor) in Sensors(sums))
        {
            if (sensor.DeadSeconds > 0.9 * seconds)
            {
                return SurveyResult.Inconclusive(
                    $"Sensor {name} recorded nothing.",
                    $"Check sensor {name}, its cable and its gain, and record again.");
            }
        }

        if (sums.Seconds < Math.Max(0.15 * seconds, ShortestSeconds / 2))
        {
            return SurveyResult.Inconclusive(
                $"Only {sums.Seconds:0.#} s of the {seconds:0.#} s are free of traffic, knocks and gaps.",
                "Record again when it is quieter.");
        }

        return sums.OpenSeconds.Span.ContainsAnyExcept(0)
            ? null
            : SurveyResult.Inconclusive("Notches and tones cover the whole band.", "Widen the band or remove a notch.");
    }

    public static IEnumerable<string> Warnings(SpectrumSums sums, FramePlan plan)
    {
        double seconds = plan.Length / plan.SampleRate;
        foreach ((string name, SensorSums sensor) in Sensors(sums))
        {
            if (sensor.ClippedShare > 0.001 && sensor.ClippedShare > 2 * sensor.DeadSeconds / seconds)
            {
                yield return $"Sensor {name} clipped {100 * sensor.ClippedShare:0.#}% of its samples. Lower its gain.";
            }

            if (sensor.DeadSeconds > 0.02 * seconds)
            {
                yield return $"Sensor {name} has {sensor.DeadSeconds:0.#} s of gaps.";
            }
        }

        if (sums.Seconds < 0.9 * seconds)
        {
            yield return $"{seconds - sums.Seconds:0.#} s of the {seconds:0.#} s were left out for noise or gaps.";
        }
    }

    private static (string Name, SensorSums Sensor)[] Sensors(SpectrumSums sums) => [("A", sums.A), ("B", sums.B)];
}
