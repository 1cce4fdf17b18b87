namespace PipeLeak.Protocol;

/// <summary>
/// What a node does when left alone. Both nodes of a span need the same schedule. <see cref="Encode"/> checks the
/// ranges.
/// </summary>
public sealed class NodeSettings
{
    /// <summary>The most spans that end at one node.</summary>
    public const int MaxPartners = 4;

    /// <summary>The most scheduled surveys in a day.</summary>
    public const int MaxSurveysPerNight = 12;

    /// <summary>The least <see cref="SurveySpacing"/>, which leaves time to compute and upload.</summary>
    public const int LeastSpacing = 600;

    internal const int Day = 86_400;
    private const int MaxSize = 320;

    /// <summary>The host's name for these settings, which the node's health repeats. 0 is the factory's.</summary>
    public long Revision { get; set; }

    /// <summary>The nodes at the other ends of this node's spans.</summary>
    public string[] Partners { get; set; } = new string[0];

    /// <summary>0, the default, for none.</summary>
    public int SurveysPerNight { get; set; }

    /// <summary>The first survey's start, in seconds after GPS midnight: 0 to 86,399.</summary>
    public int FirstSurvey { get; set; }

    /// <summary>Seconds from one of a night's surveys to the next. All must fit in a day.</summary>
    public int SurveySpacing { get; set; } = 1800;

    /// <summary>Of a scheduled record, in seconds.</summary>
    public int Duration { get; set; } = 30;

    /// <summary>Of a scheduled record.</summary>
    public Band Band { get; set; } = Band.Wide;

    /// <summary>The longest that a sleeping node stays out of touch: 5 to 1,440 minutes.</summary>
    public int CheckInMinutes { get; set; } = 1440;

    /// <summary>How long crew mode outlasts the waking or the last command: 1 to 240 minutes.</summary>
    public int CrewMinutes { get; set; } = 30;

    /// <summary>Of this node's sensors.</summary>
    public Calibration Calibration { get; set; } = new();

    /// <summary>Decodes a message, or gives null and the cause. It never throws.</summary>
    public static NodeSettings? Decode(byte[] message, out Refusal refusal)
    {
        var reader = new MessageReader(message, MessageKind.Settings);
        var settings = new NodeSettings
        {
            Revision = reader.UInt32(),
            SurveysPerNight = reader.UInt8(),
            FirstSurvey = (int)reader.UInt32(),
            SurveySpacing = reader.UInt16(),
            Duration = reader.UInt16(),
            Band = new Band(reader.UInt16(), reader.UInt16()),
            CheckInMinutes = reader.UInt16(),
            CrewMinutes = reader.UInt16(),
            Calibration = Calibration.Read(reader),
            Partners = new string[reader.UInt8()],
        };
        for (int i = 0; i < settings.Partners.Length; i++)
        {
            settings.Partners[i] = reader.Text();
        }

        refusal = reader.Finish(settings.Check());
        return refusal == Refusal.None ? settings : null;
    }

    /// <summary>The message for <see cref="Topics.Settings"/>.</summary>
    /// <exception cref="System.InvalidOperationException">A field is out of range.</exception>
    public byte[] Encode()
    {
        var writer = new MessageWriter(new byte[MaxSize], MessageKind.Settings, Check());
        writer.UInt32(Revision);
        writer.UInt8(SurveysPerNight);
        writer.UInt32(FirstSurvey);
        writer.UInt16(SurveySpacing);
        writer.UInt16(Duration);
        writer.UInt16(Band.Low);
        writer.UInt16(Band.High);
        writer.UInt16(CheckInMinutes);
        writer.UInt16(CrewMinutes);
        Calibration.Write(writer);
        writer.UInt8(Partners.Length);
        foreach (string partner in Partners)
        {
            writer.Text(partner);
        }

        return writer.Seal();
    }

    /// <summary>
    /// The first scheduled survey that starts at or after a GPS second, or null if none is scheduled. It depends on
    /// nothing else, so the host and both nodes of a span agree on it.
    /// </summary>
    public SurveyCommand? NextSurvey(long second)
    {
        if (SurveysPerNight == 0)
        {
            return null;
        }

        long sinceFirst = (second - FirstSurvey + Day) % Day;
        long index = (sinceFirst + SurveySpacing - 1) / SurveySpacing;
        long start = second - sinceFirst + (index < SurveysPerNight ? index * SurveySpacing : Day);
        return new SurveyCommand(start, Duration, Band);
    }

    private Refusal Check()
    {
        foreach (string partner in Partners)
        {
            if (!Topics.IsNodeId(partner))
            {
                return Refusal.BadNodeId;
            }
        }

        bool sound = Revision is >= 0 and <= uint.MaxValue && Partners.Length <= MaxPartners
            && SurveysPerNight is >= 0 and <= MaxSurveysPerNight && FirstSurvey is >= 0 and < Day
            && SurveySpacing is >= LeastSpacing and <= 0xFFFF
            && (SurveysPerNight - 1) * SurveySpacing <= Day - LeastSpacing
            && CheckInMinutes is >= 5 and <= 1440 && CrewMinutes is >= 1 and <= 240 && Calibration.IsValid;
        return sound ? new SurveyCommand(0, Duration, Band).Check() : Refusal.BadSettings;
    }
}
