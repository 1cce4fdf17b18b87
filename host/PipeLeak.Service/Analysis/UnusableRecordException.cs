namespace PipeLeak.Service.Analysis;

/// <summary>A record can give no position. The message is the reason, in a sentence for the crew.</summary>
internal sealed class UnusableRecordException(string reason, string nextStep) : Exception(reason)
{
    public string NextStep { get; } = nextStep;
}
