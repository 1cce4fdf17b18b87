using PipeLeak.Node.Duty;
using PipeLeak.Node.Setup;
using PipeLeak.Node.Storage;
using PipeLeak.Node.Tests.Duty;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Tests.Storage;

/// <summary>New firmware finds these files in a node's flash, so never change them.</summary>
public class VersionOneTests
{
    private const long Start = 1_400_000_000;

    private const string Setup =
        "504C0180740002000000504C01816600050065006C006D002D00340006005300740072006100DF00650004007700690066006900"
        + "0E00620072006F006B00650072002E006500780061006D0070006C006500B422030065006C006D0003006E006500770003005000"
        + "45004D006F1817BD4991F30A";

    private const string OlderSetup =
        "504C0180740001000000504C01816600050065006C006D002D00340006005300740072006100DF00650004007700690066006900"
        + "0E00620072006F006B00650072002E006500780061006D0070006C006500B422030065006C006D0003006F006C00640003005000"
        + "45004D0063F92871B8552F9B";

    private const string Settings =
        "504C0180640001000000504C011056000700000003321C0000080714000F00C012D0022D0000002042002474490080BBC4000080"
        + "3E02000000400000003F040000003F0000803E0000003E0000403F0205656C6D2D3305656C6D2D35EFB130892F8A6DC5";

    private const string Journal =
        "504C0180680005000000504C01825A00000109000000027C4A725301700300000000843F105C7253030500000004060000000C00"
        + "80FC7053644E7253C84E72530111C44D7253250201004E72531E006400DC05065850725304003C00204E0000591DA492740A6D85";

    private const string Manifest = "504C01831B00004E725300200000010773706563747261B8ADE79F";

    private const string Spectra = "504C01052200004E7253030051FF0105656C6D2D350F009808007C0233FF76424836";

    private readonly Site _site = new(isSetUp: false);

    public VersionOneTests()
    {
        (string Name, string Hex)[] files =
        [
            ("setup.a", Setup), ("setup.b", OlderSetup), ("settings.b", Settings), ("journal.b", Journal),
            ("r1400000000.m", Manifest), ("r1400000000.0", Spectra),
        ];
        Array.ForEach(files, file => _site.Flash.Write(file.Name, Convert.FromHexString(file.Hex)));
    }

    [Fact]
    public void Run_OnTheseFiles_ConnectsAsLastSetUpAndSendsTheRecord()
    {
        ScriptedHost host = _site.RunUntil(1).Host;
        Provisioning setup = host.Setup!;

        Assert.Equal(("elm-4", "Straße", "wifi"), (setup.Id, setup.WifiName, setup.WifiPassword));
        Assert.Equal(("broker.example", 8884), (setup.Broker, setup.Port));
        Assert.Equal(("elm", "new", "PEM"), (setup.User, setup.Password, setup.Authority));
        Assert.Equal((7, 1), (host.Health[0].SettingsRevision, host.Health[0].Backlog));
        Assert.Contains(Topics.Spectra("elm-4"), host.PublishedTopics);
    }

    [Fact]
    public void Journal_OfTheseFiles_HasEveryField()
    {
        var journal = new Journal(_site.Flash);

        Assert.Equal((false, true), (journal.IsAwake, journal.IsInCrewMode));
        Assert.Equal((9, 2, 6), (journal.Restarts, journal.RestartsInARow, journal.RecordsDropped));
        Assert.Equal((Start - 900, true), (journal.SleptAt, journal.SleptWithFix));
        Assert.Equal((880, 1.03125f), (journal.SleepAsked, journal.SleepRate));
        Assert.Equal((Start + 3600, 3), (journal.NextContact, journal.FailedWakes));
        Assert.Equal((5, LinkFault.Lost), (journal.LinkFailures, journal.LastLinkFault));
        Assert.Equal(SensorFaults.Loose | SensorFaults.Clipped, journal.SensorFaults);
        Assert.Equal(Start - 86_400, journal.LastSurvey);
        Assert.Equal((Start + 100, Start + 200), (journal.Booking.FromSecond, journal.Booking.UntilSecond));
        Assert.Equivalent(
            new RefusedCommand(MessageKind.Crew, Start - 60, Refusal.LowBattery), Assert.Single(journal.Refused));
        Assert.Equal(
            [(MessageKind.Survey, Start, Start + 30), (MessageKind.Capture, Start + 600, Start + 664)],
            journal.Orders.Select(order => (order.Kind, order.Start, order.End)));
    }

    [Fact]
    public void Save_OfWhatWasRead_WritesNothing()
    {
        _site.Flash.PowerCut = name => throw new InvalidOperationException($"{name} came out differently.");
        var journal = new Journal(_site.Flash);
        var setup = new FlashCell(_site.Flash, Provisioning.CellName);
        var agenda = new Agenda(new FlashCell(_site.Flash, "settings"), journal);

        Assert.True(journal.Save());
        Assert.True(setup.Save(Provisioning.Decode(setup.Content)!.Encode()));
        Assert.True(agenda.Adopt(agenda.Settings));
    }

    [Fact]
    public void Backlog_OfTheseFiles_HoldsTheRecord()
    {
        var backlog = new Backlog(_site.Flash, new Journal(_site.Flash));

        Assert.Equal((1, Start, 8192), (backlog.Count, backlog[0].Start, backlog[0].Size));
        Assert.Equal(Manifest, Convert.ToHexString(backlog[0].Encode()));
        Assert.Equal(Convert.FromHexString(Spectra), backlog.Read(backlog[0], 0));
    }
}
