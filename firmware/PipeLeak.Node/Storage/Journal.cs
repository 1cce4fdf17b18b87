using System;
using PipeLeak.Node.Board;
using PipeLeak.Node.Duty;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Storage;

/// <summary>What a node must remember across a reboot, besides its set-up, settings and records.</summary>
internal sealed class Journal
{
    private const int MaxRefusals = 4;
    private const int MaxSize = 256;
    private const float NotMeasured = 0;

    private readonly FlashCell _cell;
    private readonly byte[] _scratch = new byte[MaxSize];

    /// <summary>Without a sound journal in flash every field reads as zero, which is a new node's state.</summary>
    public Journal(IFlash flash)
    {
        _cell = new FlashCell(flash, "journal");
        var reader = new MessageReader(_cell.Content, FileKind.Journal);
        IsAwake = reader.UInt8() != 0;
        IsInCrewMode = reader.UInt8() != 0;
        Restarts = reader.UInt32();
        RestartsInARow = reader.UInt8();
        SleptAt = reader.UInt32();
        SleptWithFix = reader.UInt8() != 0;
        SleepAsked = (int)reader.UInt32();
        SleepRate = reader.Single();
        NextContact = reader.UInt32();
        FailedWakes = reader.UInt8();
        LinkFailures = reader.UInt32();
        LastLinkFault = (LinkFault)reader.UInt8();
        RecordsDropped = reader.UInt32();
        SensorFaults = (SensorFaults)reader.UInt16();
        LastSurvey = reader.UInt32();
        Booking = new CrewCommand(reader.UInt32(), reader.UInt32());
        Refused = RefusedCommand.ReadList(reader);
        Orders = new Order[reader.UInt8()];
        for (int i = 0; i < Orders.Length; i++)
        {
            Orders[i] = Order.Read(reader);
        }
    }

    /// <summary>Set from boot to sleep, so a boot that finds it set follows a hang, a crash or a power cut.</summary>
    public bool IsAwake { get; set; }

    public bool IsInCrewMode { get; set; }

    public long Restarts { get; set; }

    /// <summary>Since the last wake that ran its course.</summary>
    public int RestartsInARow { get; set; }

    /// <summary>The GPS second at which the last sleep began, or 0 if the time was unknown.</summary>
    public long SleptAt { get; set; }

    public bool SleptWithFix { get; set; }

    /// <summary>In seconds of the sleep clock.</summary>
    public int SleepAsked { get; set; }

    /// <summary>True seconds in a second of the sleep clock, once <see cref="KnowsSleepRate"/>.</summary>
    public float SleepRate { get; set; }

    public bool KnowsSleepRate => SleepRate != NotMeasured;

    /// <summary>The GPS second at which to talk to the broker, if no survey comes first.</summary>
    public long NextContact { get; set; }

    /// <summary>The wakes in a row that ended with the broker unreached or a record unconfirmed.</summary>
    public int FailedWakes { get; set; }

    public long LinkFailures { get; set; }

    public LinkFault LastLinkFault { get; set; }

    public long RecordsDropped { get; set; }

    /// <summary>Those of the last record.</summary>
    public SensorFaults SensorFaults { get; set; }

    /// <summary>The start of the last survey that was begun.</summary>
    public long LastSurvey { get; set; }

    public CrewCommand Booking { get; set; }

    /// <summary>The commands to record that are still to come, earliest first.</summary>
    public Order[] Orders { get; set; }

    public RefusedCommand[] Refused { get; private set; }

    /// <summary>Notes a refusal once, however often the broker repeats its command.</summary>
    public void Refuse(MessageKind kind, long subject, Refusal cause)
    {
        foreach (RefusedCommand known in Refused)
        {
            if (known.Kind == kind && known.Subject == subject && known.Cause == cause)
            {
                return;
            }
        }

        int kept = Arithmetic.Min(Refused.Length, MaxRefusals - 1);
        var list = new RefusedCommand[kept + 1];
        Array.Copy(Refused, Refused.Length - kept, list, 0, kept);
        list[kept] = new RefusedCommand(kind, subject, cause);
        Refused = list;
    }

    /// <summary>False if flash refused. Nothing is written if nothing has changed.</summary>
    public bool Save()
    {
        var writer = new MessageWriter(_scratch, FileKind.Journal, Refusal.None);
        writer.UInt8(IsAwake ? 1 : 0);
        writer.UInt8(IsInCrewMode ? 1 : 0);
        writer.UInt32(Restarts);
        writer.UInt8(Arithmetic.Min(RestartsInARow, 0xFF));
        writer.UInt32(SleptAt);
        writer.UInt8(SleptWithFix ? 1 : 0);
        writer.UInt32(SleepAsked);
        writer.Single(SleepRate);
        writer.UInt32(NextContact);
        writer.UInt8(Arithmetic.Min(FailedWakes, 0xFF));
        writer.UInt32(LinkFailures);
        writer.UInt8((int)LastLinkFault);
        writer.UInt32(RecordsDropped);
        writer.UInt16((int)SensorFaults);
        writer.UInt32(LastSurvey);
        writer.UInt32(Booking.FromSecond);
        writer.UInt32(Booking.UntilSecond);
        RefusedCommand.WriteList(writer, Refused);
        writer.UInt8(Orders.Length);
        foreach (Order order in Orders)
        {
            order.Write(writer);
        }

        return _cell.Save(writer.Seal());
    }
}
