namespace PipeLeak.Protocol;

/// <summary>What every block of a record repeats. The node and the survey's start second identify the record.</summary>
public sealed class RecordHeader
{
    internal RecordHeader(string nodeId, SurveyCommand survey, RecordTiming timing, SampleFormat format)
    {
        NodeId = nodeId;
        Survey = survey;
        Timing = timing;
        Format = format;
    }

    /// <summary>The node that recorded. A host should refuse a block whose topic names another.</summary>
    public string NodeId { get; }

    /// <summary>The start and duration as commanded, and the band that the node kept.</summary>
    public SurveyCommand Survey { get; }

    /// <summary>The lock, the largest timing error and the gaps.</summary>
    public RecordTiming Timing { get; }

    /// <summary>The sensors' faults, the battery, the static pressure and the samples' scale.</summary>
    public SensorReadings Sensors { get; internal set; } = SensorReadings.Unread;

    internal SampleFormat Format { get; }

    internal static RecordHeader Read(MessageReader reader) =>
        new(reader.Text(), SurveyCommand.Read(reader), RecordTiming.Read(reader), SampleFormat.Read(reader))
        {
            Sensors = SensorReadings.Read(reader),
        };

    internal void Write(MessageWriter writer)
    {
        writer.Text(NodeId);
        Survey.Write(writer);
        Timing.Write(writer);
        Format.Write(writer);
        Sensors.Write(writer);
    }

    internal Refusal Check()
    {
        if (!Topics.IsNodeId(NodeId))
        {
            return Refusal.BadNodeId;
        }

        Refusal survey = Survey.Check();
        if (survey != Refusal.None)
        {
            return survey;
        }

        return Timing.FitsIn(Survey.Duration) ? Format.Check(Survey.Band) : Refusal.BadPulses;
    }
}
