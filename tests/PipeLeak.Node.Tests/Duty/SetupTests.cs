using PipeLeak.Node.Setup;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Tests.Duty;

public class SetupTests
{
    private static readonly string[] Pem =
        ["-----BEGIN CERTIFICATE-----", .. Enumerable.Repeat(new string('A', 64), 30), "-----END CERTIFICATE-----"];

    private static readonly string[] Least = ["id valve-7", "wifi Straße 水", "broker broker.example"];

    [Fact]
    public void Run_SetUpOverTheConsole_RebootsAndConnectsForTheCrew()
    {
        Site site = Type(
            [.. Least, "wifi-password two words ", "port 8884", "user u", "password p4ss", .. Pem, "show", "save"]);

        Provisioning setup = site.Host.Setup!;
        Assert.Equal(("Straße 水", "two words ", 8884), (setup.WifiName, setup.WifiPassword, setup.Port));
        Assert.Equal(("broker.example", "u", "p4ss"), (setup.Broker, setup.User, setup.Password));
        Assert.Equal(string.Join('\n', Pem) + '\n', setup.Authority);
        Assert.Equal(NodeMode.Crew, site.Host.Health[0].Mode);
        Assert.DoesNotMatch("p4ss|two words|error", string.Join('\n', site.Printed));
    }

    [Theory]
    [InlineData("id a/b", "an id is")]
    [InlineData("port 99999999999", "a port is")]
    [InlineData("port", "a port is")]
    [InlineData("broker mqtts://broker.example", "without scheme")]
    [InlineData("reboot", "no such command")]
    [InlineData("save", "tls off")]
    [InlineData("-----BEGIN CERTIFICATE-----|AAAA|", "no END line")]
    public void Poll_GivenABadLine_NamesTheCauseAndSavesNothing(string lines, string cause)
    {
        Site site = Type([.. Least, .. lines.Split('|')]);

        Assert.Matches($"^error: .*{cause}", site.Printed[^1]);
        Assert.Null(site.Host.Setup);
        Assert.InRange(site.AwakeSeconds, 600, 601);
    }

    [Fact]
    public void Poll_GivenACertificateTooLong_RefusesIt() =>
        Assert.Contains("at most 3000", Type([.. Pem[..^1], .. Pem[1..]]).Printed[^1]);

    [Fact]
    public void Run_WithAWrongPassword_CanBeCorrectedAfterTheSwitchWakesIt()
    {
        Site site = Type([.. Least, "tls off", "user u", "password wrong", "save"]);
        site.Typed.Enqueue("password right");
        site.Typed.Enqueue("save");
        site.CloseSwitch();

        Provisioning setup = site.RunUntil(2 * Site.Hour).Host.Setup!;
        Assert.Equal(("u", "right"), (setup.User, setup.Password));
    }

    private static Site Type(string[] lines)
    {
        var site = new Site(isSetUp: false);
        Array.ForEach(lines, site.Typed.Enqueue);
        return site.RunUntil(Site.Hour);
    }
}
