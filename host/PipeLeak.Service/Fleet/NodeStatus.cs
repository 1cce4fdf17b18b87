using PipeLeak.Protocol;

namespace PipeLeak.Service.Fleet;

/// <summary>Whether a node can be reached.</summary>
internal enum NodeState
{
    /// <summary>No health message has come.</summary>
    NeverSeen,

    /// <summary>In crew mode, and listening.</summary>
    Awake,

    /// <summary>In crew mode, and silent while it records and computes.</summary>
    Surveying,

    /// <summary>It hears nothing until its next contact.</summary>
    Asleep,

    /// <summary>It has missed a contact.</summary>
    Overdue,
}

/// <summary>A node's last health message, in plain terms.</summary>
/// <param name="LastSeen">When it came.</param>
/// <param name="NextContact">When the next is expected.</param>
/// <param name="GpsLock">Whether the receiver had a fix.</param>
/// <param name="LinkOk">Whether it is in touch, on a signal that is not weak.</param>
/// <param name="BatteryOk">Whether the battery was read, and was not low.</param>
/// <param name="SensorOk">Whether the accelerometer is alive and well seated, as of its last record.</param>
/// <param name="SettingsCurrent">Whether it has its latest partners, schedule and calibration.</param>
/// <param name="Signal">Of the Wi-Fi network, in dBm.</param>
/// <param name="Battery">In V.</param>
/// <param name="Pressure">Static gauge pressure, in Pa.</param>
/// <param name="Backlog">Records that it has yet to hand over.</param>
/// <param name="Problems">What is wrong, and what to do, in sentences for the crew.</param>
internal sealed record Health(
    DateTimeOffset LastSeen,
    DateTimeOffset NextContact,
    bool GpsLock,
    bool LinkOk,
    bool BatteryOk,
    bool SensorOk,
    bool SettingsCurrent,
    int? Signal,
    float? Battery,
    float? Pressure,
    int Backlog,
    IReadOnlyList<string> Problems);

/// <summary>What a health message means some time after it came.</summary>
/// <param name="Message">Its seconds are used only as differences, since without a fix they are a guess.</param>
/// <param name="Seen">When it came, by the host's clock.</param>
/// <param name="CheckIn">The node's check-in interval.</param>
internal sealed record NodeStatus(NodeHealth Message, DateTimeOffset Seen, TimeSpan CheckIn)
{
    /// <summary>The longest silence of a survey: the node's watchdog allows 20 minutes, and its upload 10.</summary>
    public static readonly TimeSpan LongestSurvey = TimeSpan.FromMinutes(30);

    /// <summary>In dBm. An estimate of where uploads begin to fail.</summary>
    private const int WeakSignal = -80;

    private const SensorFaults NoSound = SensorFaults.OnlyZeros | SensorFaults.Dead | SensorFaults.BadBias;

    private static readonly TimeSpan CrewInterval = TimeSpan.FromSeconds(NodeHealth.CrewInterval);

    /// <summary>Three missed messages and a margin.</summary>
    private static readonly TimeSpan CrewSilence = 4 * CrewInterval;

    public DateTimeOffset NextContact => Message.Mode switch
    {
        NodeMode.Crew => Seen + CrewInterval,
        NodeMode.Asleep => OnHostClock(Message.ModeUntil),
        _ => Seen + CheckIn,
    };

    public NodeState StateAt(DateTimeOffset now)
    {
        if (Message.Mode != NodeMode.Crew)
        {
            return now > NextContact + LongestSurvey ? NodeState.Overdue : NodeState.Asleep;
        }

        DateTimeOffset survey = OnHostClock(Message.NextSurvey);
        bool surveying = Message.NextSurvey != 0 && survey <= Seen + CrewSilence
            && now >= survey && now <= survey + LongestSurvey;
        return surveying ? NodeState.Surveying : now > Seen + CrewSilence ? NodeState.Overdue : NodeState.Awake;
    }

    public Health HealthAt(DateTimeOffset now, long revision)
    {
        bool overdue = StateAt(now) == NodeState.Overdue;
        return new Health(
            Seen,
            NextContact,
            GpsLock: Message.HasFix,
            LinkOk: !overdue && Message.SignalStrength >= WeakSignal,
            BatteryOk: !Message.BatteryIsLow && float.IsFinite(Message.Battery),
            SensorOk: !Has(NoSound | SensorFaults.Loose),
            SettingsCurrent: Message.SettingsRevision == revision,
            Signal: Message.SignalStrength == 0 ? null : Message.SignalStrength,
            IfRead(Message.Battery),
            IfRead(Message.StaticPressure),
            Message.Backlog,
            [.. Checks(overdue).Where(check => check.Failed).Select(check => check.Problem)]);
    }

    private static float? IfRead(float value) => float.IsFinite(value) ? value : null;

    private (bool Failed, string Problem)[] Checks(bool overdue) =>
    [
        (overdue, "It has missed a contact. Check its battery and its Wi-Fi."),
        (!Message.HasFix, "It has no GPS fix. Give its antenna a clear view of the sky."),
        (Message.SignalStrength < WeakSignal, "Its Wi-Fi signal is weak. Move the antenna or the hotspot."),
        (Message.BatteryIsLow, "Its battery is low, so it refuses bookings. Replace it."),
        (Has(NoSound), "Its accelerometer gives no signal. Check it and its cable."),
        (Has(SensorFaults.Loose), "Its accelerometer may be loose. Seat it again."),
        (Has(SensorFaults.Clipped), "Its last record clipped. Survey when it is quieter."),
        (Has(SensorFaults.BadPressure), "Its pressure reading is out of range. Check the transducer."),
        (Has(SensorFaults.BadSupply), "It feeds its sensors the wrong voltage. Check its battery."),
        (Has(SensorFaults.NoVoltmeter), "It cannot read its battery or its sensor's bias."),
        (Message.RecordsDropped > 0, $"Records dropped since set-up: {Message.RecordsDropped}."),
    ];

    private bool Has(SensorFaults faults) => (Message.SensorFaults & faults) != 0;

    private DateTimeOffset OnHostClock(long second) => Seen.AddSeconds(Math.Max(second - Message.Second, 0));
}
