using PipeLeak.Acoustics;
using PipeLeak.Pipes;
using PipeLeak.Protocol;
using PipeLeak.Records;
using Band = PipeLeak.Acoustics.Band;

namespace PipeLeak.Service.Analysis;

/// <summary>From the stored messages of two nodes to a result. It does no I/O and reads no clock.</summary>
internal static class SurveyAnalysis
{
    public static SurveyResult Run(IEnumerable<byte[]> messagesA, IEnumerable<byte[]> messagesB, PipeSpan span)
    {
        try
        {
            return Correlate(Unpack(messagesA, "A"), Unpack(messagesB, "B"), span);
        }
        catch (UnusableRecordException unusable)
        {
            return SurveyResult.Inconclusive(unusable.Message, unusable.NextStep);
        }
    }

    private static SurveyResult Correlate(TimedRecord a, TimedRecord b, PipeSpan span)
    {
        var options = new LocateOptions { Band = SharedBand(a, b), ClockTolerance = a.TimingError + b.TimingError };
        double rate = Math.Max(a.SampleRate, b.SampleRate);
        int seconds = Math.Min(a.Survey.Duration, b.Survey.Duration);
        SurveyResult result = Correlator.Locate(a.OnGpsTime(rate, seconds), b.OnGpsTime(rate, seconds), span, options);
        IEnumerable<string> losses = new[] { a, b }
            .Where(record => record.UntimedSeconds > 0)
            .Select(record =>
                $"Node {record.NodeId} lost samples or GPS pulses: {record.UntimedSeconds} s are left out.");
        return result with { Warnings = [.. a.SensorWarnings, .. b.SensorWarnings, .. losses, .. result.Warnings] };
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
