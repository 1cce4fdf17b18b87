using PipeLeak.Acoustics;
using PipeLeak.Pipes;
using PipeLeak.Protocol;
using PipeLeak.Records;
using Band = PipeLeak.Acoustics.Band;

namespace PipeLeak.Service.Analysis;

/// <summary>A survey's two records on GPS time, at one whole sample rate.</summary>
/// <param name="A">From the span's end A. Sample 0 is the start second.</param>
/// <param name="B">The same from end B.</param>
/// <param name="Options">The band that both hold, and how far their clocks may disagree.</param>
/// <param name="Warnings">What was amiss with the recording.</param>
internal sealed record RecordPair(Signal A, Signal B, LocateOptions Options, IReadOnlyList<string> Warnings)
{
    /// <exception cref="UnusableRecordException">A record is damaged or untimed, or they share no band.</exception>
    public static RecordPair Of(IEnumerable<byte[]> messagesA, IEnumerable<byte[]> messagesB)
    {
        TimedRecord a = Unpack(messagesA, "A"), b = Unpack(messagesB, "B");
        var options = new LocateOptions { Band = SharedBand(a, b), ClockTolerance = a.TimingError + b.TimingError };
        double rate = Math.Ceiling(Math.Max(a.SampleRate, b.SampleRate));
        int seconds = Math.Min(a.Survey.Duration, b.Survey.Duration);
        IEnumerable<string> losses = new[] { a, b }
            .Where(record => record.UntimedSeconds > 0)
            .Select(record =>
                $"Node {record.NodeId} lost samples or GPS pulses: {record.UntimedSeconds} s are left out.");
        return new RecordPair(
            a.OnGpsTime(rate, seconds), b.OnGpsTime(rate, seconds), options,
            [.. a.SensorWarnings, .. b.SensorWarnings, .. losses]);
    }

    public SurveyResult Locate(PipeSpan span)
    {
        SurveyResult result = Correlator.Locate(A, B, span, Options);
        return result with { Warnings = [.. Warnings, .. result.Warnings] };
    }

    private static Band SharedBand(TimedRecord a, TimedRecord b)
    {
        int low = Math.Max(a.Survey.Band.Low, b.Survey.Band.Low);
        int high = Math.Min(a.Survey.Band.High, b.Survey.Band.High);
        return low < high
            ? new Band(low, high)
            : throw new UnusableRecordException(
                $"Nodes {a.NodeId} and {b.NodeId} recorded bands that do not overlap.",
                "Survey again with one band for both.");
    }

    private static TimedRecord Unpack(IEnumerable<byte[]> messages, string end)
    {
        try
        {
            return new TimedRecord(NodeRecord.Unpack(messages.Select(Decode)));
        }
        catch (InvalidDataException damage)
        {
            throw new UnusableRecordException(
                $"The record from end {end} is damaged. {damage.Message}",
                "Survey again, and replace that node if it happens twice.");
        }
    }

    private static RecordBlock Decode(byte[] message) =>
        RecordBlock.Decode(message, out Refusal refusal)
        ?? throw new InvalidDataException($"A stored block cannot be read: {refusal}.");
}
