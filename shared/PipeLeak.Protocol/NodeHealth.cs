namespace PipeLeak.Protocol;

/// <summary>
/// How a node is. Each message is complete, and its counts are totals since set-up, so a lost one loses nothing.
/// </summary>
public sealed class NodeHealth
{
    /// <summary>Seconds between messages in crew mode, except while a survey runs.</summary>
    public const int CrewInterval = 30;

    private const int MaxSize = 256;

    /// <summary>The GPS second of this message. Without <see cref="HasFix"/> it is a guess, or 0.</summary>
    public long Second { get; set; }

    /// <summary>Whether the receiver had a fix when last asked.</summary>
    public bool HasFix { get; set; }

    /// <summary>Whether the node will hear a command now.</summary>
    public NodeMode Mode { get; set; }

    /// <summary>The GPS second at which crew mode will end, or by which a sleeping node will be back.</summary>
    public long ModeUntil { get; set; }

    /// <summary>The start of the next survey, commanded or scheduled, or 0.</summary>
    public long NextSurvey { get; set; }

    /// <summary>The <see cref="NodeSettings.Revision"/> in force.</summary>
    public long SettingsRevision { get; set; }

    /// <summary>In V, under load. NaN if it could not be read.</summary>
    public float Battery { get; set; }

    /// <summary>Whether the node is sparing its battery by cutting crew mode short.</summary>
    public bool BatteryIsLow { get; set; }

    /// <summary>Gauge pressure in Pa. NaN without a working transducer.</summary>
    public float StaticPressure { get; set; }

    /// <summary>What is wrong with the sensors, as of the last record and the readings above.</summary>
    public SensorFaults SensorFaults { get; set; }

    /// <summary>Of the Wi-Fi network in dBm, or 0 if unknown.</summary>
    public int SignalStrength { get; set; }

    /// <summary>The connections that failed or broke.</summary>
    public long LinkFailures { get; set; }

    /// <summary>The cause of the last of them.</summary>
    public LinkFault LastLinkFault { get; set; }

    /// <summary>The records in flash that the host has not confirmed.</summary>
    public int Backlog { get; set; }

    /// <summary>The records given up, because flash was full or they were damaged or half written.</summary>
    public long RecordsDropped { get; set; }

    /// <summary>Why the node last booted.</summary>
    public ResetCause ResetCause { get; set; }

    /// <summary>The boots that no orderly sleep came before: hangs, crashes and power cuts.</summary>
    public long Restarts { get; set; }

    /// <summary>The latest four refusals, oldest first.</summary>
    public RefusedCommand[] Refused { get; set; } = new RefusedCommand[0];

    /// <summary>Decodes a message, or gives null and the cause. It never throws.</summary>
    public static NodeHealth? Decode(byte[] message, out Refusal refusal)
    {
        var reader = new MessageReader(message, MessageKind.Health);
        var health = new NodeHealth
        {
            Second = reader.UInt32(),
            HasFix = reader.UInt8() != 0,
            Mode = (NodeMode)reader.UInt8(),
            ModeUntil = reader.UInt32(),
            NextSurvey = reader.UInt32(),
            SettingsRevision = reader.UInt32(),
            Battery = reader.Single(),
            BatteryIsLow = reader.UInt8() != 0,
            StaticPressure = reader.Single(),
            SensorFaults = (SensorFaults)reader.UInt16(),
            SignalStrength = -reader.UInt8(),
            LinkFailures = reader.UInt32(),
            LastLinkFault = (LinkFault)reader.UInt8(),
            Backlog = reader.UInt16(),
            RecordsDropped = reader.UInt32(),
            ResetCause = (ResetCause)reader.UInt8(),
            Restarts = reader.UInt32(),
            Refused = RefusedCommand.ReadList(reader),
        };
        refusal = reader.Finish(Refusal.None);
        return refusal == Refusal.None ? health : null;
    }

    /// <summary>The message for <see cref="Topics.Health"/>.</summary>
    public byte[] Encode()
    {
        var writer = new MessageWriter(new byte[MaxSize], MessageKind.Health, Refusal.None);
        writer.UInt32(Second);
        writer.UInt8(HasFix ? 1 : 0);
        writer.UInt8((int)Mode);
        writer.UInt32(ModeUntil);
        writer.UInt32(NextSurvey);
        writer.UInt32(SettingsRevision);
        writer.Single(Battery);
        writer.UInt8(BatteryIsLow ? 1 : 0);
        writer.Single(StaticPressure);
        writer.UInt16((int)SensorFaults);
        writer.UInt8(-SignalStrength);
        writer.UInt32(LinkFailures);
        writer.UInt8((int)LastLinkFault);
        writer.UInt16(Backlog);
        writer.UInt32(RecordsDropped);
        writer.UInt8((int)ResetCause);
        writer.UInt32(Restarts);
        RefusedCommand.WriteList(writer, Refused);
        return writer.Seal();
    }
}
