namespace PipeLeak.Protocol.Tests;

/// <summary>
/// Nodes in the ground and stored records hold these bytes, so never change them. They were made from
/// docs/protocol.md with Python's struct and zlib. Each must decode to its fields, and encode to itself.
/// </summary>
public class VersionOneTests
{
    private const long Start = 1_400_000_000;

    private const string Survey = "504C01011400004E72531E006400DC05A97F0CDE";

    private const string Block =
        "504C0102710005656C6D2D34004E72531E006400DC050203E20400000107000001803E08026C07050000803F000000C00000803F"
        + "0000C0BF0000403F020000C03F000020BF0C00000060400050C34800001342030C0108000004E00760000102030405060708090A"
        + "0B0C0D0E0F90370BF3";

    private const string Stored = "504C01030E00004E7253AEDE1F30";

    private const string Spectra = "504C01052200004E7253030051FF0105656C6D2D350F009808007C0233FF76424836";

    private const string Capture = "504C01061600004E725304003C00204E00000E001039";

    private const string Pressure =
        "504C0107680005656C6D2D34004E725304003C00204E00000300DC0500000000002042002474490080BBC40000803E0200000040"
        + "0000003F040000003F0000803E0000003E0000403F094E725301000050C34800E6AA48010201030000489601FEFF02019EE028F1";

    private const string Settings =
        "504C011056000700000003321C0000080714000F00C012D0022D0000002042002474490080BBC40000803E02000000400000003F"
        + "040000003F0000803E0000003E0000403F0205656C6D2D3305656C6D2D35EFB13089";

    private const string Crew = "504C01111200004E7253206A7253BC717521";

    private const string Health =
        "504C01123F00004E72530102105C7253206A72530700000000006040000050C34884004705000000040200060000000309000000"
        + "0111C44D72532592B651F1";

    /// <summary>Around a probe's codes, which count from 0 to 255 over and over.</summary>
    private const string ProbeHead = "504C01040E100F4E7253", ProbeChecksum = "166C5776";

    private readonly byte[] _scratch = new byte[Envelope.MaxSize];

    private delegate T? Decoder<T>(byte[] message, out Refusal refusal);

    [Fact]
    public void Kinds_AreThoseFrozenHere() =>
        Assert.Equal([1, 2, 3, 4, 5, 6, 7, 16, 17, 18], Enum.GetValues<MessageKind>().Select(kind => (int)kind));

    [Fact]
    public void Decode_OfASurvey_GivesItsFields() =>
        AssertSurvey(Read(Survey, SurveyCommand.Decode, survey => survey.Encode()));

    [Fact]
    public void Decode_OfABlock_GivesItsFields()
    {
        RecordBlock block = Read(Block, RecordBlock.Decode, read => read.Encode());
        (RecordTiming timing, SampleFormat format) = (block.Header.Timing, block.Header.Format);
        SensorReadings sensors = block.Header.Sensors;

        AssertSurvey(block.Header.Survey);
        Assert.Equal(("elm-4", 3, 12), (block.Header.NodeId, block.Index, block.Count));
        Assert.Equal(
            (LockStates.Pulses, TimeFault.LeapCountUnknown, 1.25e-6), (timing.Lock, timing.Fault, timing.LargestError));
        Assert.Equal([new Gap(7, 256)], timing.Gaps);
        Assert.Equal((16000, 8, 2, 1900), (format.FrameRate, format.Stride, format.Bits, format.RunCount));
        Assert.Equal([1, -2, 1, -1.5f, 0.75f], format.Filter);
        Assert.Equal([1.5f, -0.625f], format.Predictor);
        Assert.Equal(SensorFaults.Loose | SensorFaults.Clipped, sensors.Faults);
        Assert.Equal((3.5f, 4e5f, 36.75f), (sensors.Battery, sensors.StaticPressure, sensors.AccelerationFullScale));
        Assert.Equal([new Pulse(8, 32256.25)], block.Pulses);
        Assert.Equal([96, .. Counting(16)], block.Runs);
    }

    [Fact]
    public void Decode_OfAConfirmation_GivesItsSecond() =>
        Assert.Equal(Start, Read(Stored, RecordStored.Decode, stored => stored.Encode()).StartSecond);

    [Fact]
    public void Decode_OfAProbe_GivesItsFields()
    {
        string message = ProbeHead + Convert.ToHexString(Counting(4096)) + ProbeChecksum;
        Probe probe = Read(message, Probe.Decode, read => read.Encode(_scratch));

        Assert.Equal(Start + 15, probe.Second);
        Assert.Equal(Counting(4096), probe.Codes);
    }

    [Fact]
    public void Decode_OfSpectra_GivesTheirFields()
    {
        SurveySpectra spectra = Read(Spectra, SurveySpectra.Decode, read => read.Encode(_scratch));
        PartnerCoherence partner = Assert.Single(spectra.Partners);

        Assert.Equal(Start, spectra.StartSecond);
        Assert.Equal([-140, -99.5, -12.5], Enumerable.Range(0, spectra.BinCount).Select(spectra.LevelAt));
        Assert.Equal(("elm-5", new Band(15, 2200), -0.125), (partner.PartnerId, partner.Band, partner.Delay));
        Assert.Equal([0.2, 1], Enumerable.Range(0, partner.BinCount).Select(partner.At));
    }

    [Fact]
    public void Decode_OfACapture_GivesItsFields() =>
        AssertCapture(Read(Capture, PressureCommand.Decode, capture => capture.Encode()));

    [Fact]
    public void Decode_OfAPressureBlock_GivesItsFields()
    {
        PressureBlock block = Read(Pressure, PressureBlock.Decode, read => read.Encode(_scratch));
        PressureHeader header = block.Header;

        AssertCapture(header.Command);
        AssertCalibration(header.Calibration);
        Assert.Equal(("elm-4", Start + 9, 1, 2), (header.NodeId, header.FirstSecond, block.Index, block.Count));
        Assert.Equal((LockStates.Locked, 1.5e-6), (header.Timing.Lock, header.Timing.LargestError));
        Assert.Equal((true, false), (header.WasTriggered, header.IsClipped));
        Assert.Equal((4e5f, 3.5e5f), (header.StaticBefore, header.StaticAfter));
        Assert.Equal([new Pulse(3, 6500.5)], block.Pulses);
        Assert.Equal([0xFE, 0xFF, 2, 1], block.Samples);
    }

    [Fact]
    public void Decode_OfSettings_GivesTheirFields()
    {
        NodeSettings settings = Read(Settings, NodeSettings.Decode, read => read.Encode());

        AssertCalibration(settings.Calibration);
        Assert.Equal((7, 3, 7218), (settings.Revision, settings.SurveysPerNight, settings.FirstSurvey));
        Assert.Equal((1800, 20, new Band(15, 4800)), (settings.SurveySpacing, settings.Duration, settings.Band));
        Assert.Equal((720, 45), (settings.CheckInMinutes, settings.CrewMinutes));
        Assert.Equal(["elm-3", "elm-5"], settings.Partners);
    }

    [Fact]
    public void Decode_OfABooking_GivesItsSeconds()
    {
        CrewCommand booking = Read(Crew, CrewCommand.Decode, read => read.Encode());
        Assert.Equal((Start, Start + 7200), (booking.FromSecond, booking.UntilSecond));
    }

    [Fact]
    public void Decode_OfHealth_GivesItsFields() => Assert.Equivalent(
        new NodeHealth
        {
            Second = Start,
            HasFix = true,
            Mode = NodeMode.Asleep,
            ModeUntil = Start + 3600,
            NextSurvey = Start + 7200,
            SettingsRevision = 7,
            Battery = 3.5f,
            StaticPressure = 4e5f,
            SensorFaults = SensorFaults.Loose | SensorFaults.NoVoltmeter,
            SignalStrength = -71,
            LinkFailures = 5,
            LastLinkFault = LinkFault.Lost,
            Backlog = 2,
            RecordsDropped = 6,
            ResetCause = ResetCause.Watchdog,
            Restarts = 9,
            Refused = [new RefusedCommand(MessageKind.Crew, Start - 60, Refusal.LowBattery)],
        },
        Read(Health, NodeHealth.Decode, health => health.Encode()),
        strict: true);

    private static T Read<T>(string hex, Decoder<T> decode, Func<T, byte[]> encode)
    {
        T? message = decode(Convert.FromHexString(hex), out Refusal refusal);
        Assert.Equal(Refusal.None, refusal);
        Assert.Equal(hex, Convert.ToHexString(encode(message!)));
        return message!;
    }

    private static byte[] Counting(int count) => [.. Enumerable.Range(0, count).Select(n => (byte)n)];

    private static void AssertSurvey(SurveyCommand survey) =>
        Assert.Equal((Start, 30, new Band(100, 1500)), (survey.StartSecond, survey.Duration, survey.Band));

    private static void AssertCapture(PressureCommand capture) =>
        Assert.Equal((Start, 4, 60, 20_000), (capture.StartSecond, capture.Duration, capture.Watch, capture.Trigger));

    private static void AssertCalibration(Calibration read) => Assert.Equal(
        [40, 1e6f, -1500, 0.25f, 2, 0.5f, 0.5f, 0.25f, 0.125f, 0.75f],
        (float[])
        [
            read.AccelerationFullScale, read.PressureSpan, read.PressureZero, read.FastPressureGain,
            .. read.CouplingCorners, .. read.Dividers,
        ]);
}
