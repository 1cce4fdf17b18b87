using PipeLeak.Protocol;

namespace PipeLeak.Node.Duty;

/// <summary>Something to record: a survey or a capture of fast pressure.</summary>
internal sealed class Order
{
    public Order(SurveyCommand survey)
    {
        Survey = survey;
        Start = survey.StartSecond;
        End = Start + survey.Duration;
    }

    public Order(PressureCommand capture)
    {
        Capture = capture;
        Start = capture.StartSecond;
        End = Start + capture.Watch + capture.Duration;
    }

    public SurveyCommand? Survey { get; }

    public PressureCommand? Capture { get; }

    public MessageKind Kind => Survey != null ? MessageKind.Survey : MessageKind.Capture;

    public long Start { get; }

    /// <summary>The last GPS second that it may record.</summary>
    public long End { get; }

    public static Order Read(MessageReader reader) => reader.UInt8() == (int)MessageKind.Survey
        ? new Order(SurveyCommand.Read(reader))
        : new Order(PressureCommand.Read(reader));

    public void Write(MessageWriter writer)
    {
        writer.UInt8((int)Kind);
        Survey?.Write(writer);
        Capture?.Write(writer);
    }

    public bool Overlaps(Order other) =>
        Start <= other.End + Agenda.LeastNotice && other.Start <= End + Agenda.LeastNotice;
}
