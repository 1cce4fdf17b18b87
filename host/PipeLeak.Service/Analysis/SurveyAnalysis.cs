using PipeLeak.Acoustics;
using PipeLeak.Pipes;

namespace PipeLeak.Service.Analysis;

/// <summary>From the stored messages of two nodes to a result. It does no I/O and reads no clock.</summary>
internal static class SurveyAnalysis
{
    public static SurveyResult Run(IEnumerable<byte[]> messagesA, IEnumerable<byte[]> messagesB, PipeSpan span)
    {
        try
        {
            return RecordPair.Of(messagesA, messagesB).Locate(span);
        }
        catch (UnusableRecordException unusable)
        {
            return SurveyResult.Inconclusive(unusable.Message, unusable.NextStep);
        }
    }
}
