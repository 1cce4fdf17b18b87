using PipeLeak.Protocol;

namespace PipeLeak.Service.Analysis;

/// <summary>What a node reported about its time and its sensor, in words for the crew.</summary>
internal static class RecordFaults
{
    private const string CheckCable = "Check the accelerometer and its cable, and survey again.";

    /// <summary>Completes "Node N ..." for a record without a fix or without pulses.</summary>
    public static string WhyUntimed(RecordTiming timing) => timing.Fault switch
    {
        TimeFault.ReceiverSilent => "heard nothing from its GPS receiver",
        TimeFault.LeapCountUnknown => "could not learn its GPS receiver's count of leap seconds",
        TimeFault.TimeJumped => "saw its GPS receiver's time jump",
        TimeFault.BetweenPulses or TimeFault.LineFull or TimeFault.SentenceNearPulse =>
            $"could not tell which second a GPS pulse began ({timing.Fault})",
        _ => timing.Lock.HasFlag(LockStates.Fix) ? "recorded too few GPS pulses" : "had no GPS fix",
    };

    /// <exception cref="UnusableRecordException">The record is not of the pipe.</exception>
    public static void RequireLiveSensor(RecordHeader header)
    {
        SensorFaults faults = header.Sensors.Faults;
        if (faults.HasFlag(SensorFaults.OnlyZeros))
        {
            throw new UnusableRecordException(
                $"Node {header.NodeId} recorded only zeros, so its converter is not running.",
                "Restart that node, and replace it if it happens again.");
        }

        if (faults.HasFlag(SensorFaults.Dead) || faults.HasFlag(SensorFaults.BadBias))
        {
            string sign = faults.HasFlag(SensorFaults.Dead) ? "it gives no signal" : "its bias is out of range";
            throw new UnusableRecordException($"Node {header.NodeId}'s sensor is dead: {sign}.", CheckCable);
        }
    }

    public static IEnumerable<string> Warnings(RecordHeader header) => new[]
    {
        (Fault: SensorFaults.Loose, Text: "recorded constant knocking, so its sensor may be loose. Seat it again."),
        (Fault: SensorFaults.Clipped, Text: "clipped, so a weak leak may be hidden. Survey when it is quieter."),
        (Fault: SensorFaults.BadSupply, Text: "feeds its sensors the wrong voltage. Check its battery."),
        (Fault: SensorFaults.NoVoltmeter, Text: "could not check its battery or its sensor's bias."),
    }.Where(each => header.Sensors.Faults.HasFlag(each.Fault)).Select(each => $"Node {header.NodeId} {each.Text}");
}
