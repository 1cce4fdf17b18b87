using Dapper;
using PipeLeak.Pipes;
using PipeLeak.Service.Findings;
using PipeLeak.Service.Pressure;
using PipeLeak.Service.Tests.Findings;
using PipeLeak.Service.Tests.Servers;

namespace PipeLeak.Service.Tests.Pressure;

public class CheckTests
{
    private const long Night = 1_400_000_000, Day = 86_400;
    private static readonly Basis Heard = At(30, Night);

    [Theory]
    [InlineData(0, 31.0, "Agrees", "where the sound")]
    [InlineData(0, 60.0, "Disagrees", "not where")]
    [InlineData(0, null, "Disagrees", "under 0.6 L/min")]
    [InlineData(-2, null, "NotTestable", "older")]
    public void ShotCheck_ByWhatTheShotSawAndWhen_Judges(int days, double? echoAt, string outcome, string words)
    {
        Echo[] echoes = echoAt / 100 is { } share ? [new(share, share - 0.005, share + 0.005, 1e-4)] : [];
        Check check = ShotCheck.Of(Heard, [Heard], [new SpanShot(Night + (days * Day), echoes, 1e-5)], Street.Pipe);

        Assert.Equal((outcome, 1e-5), (check.Outcome.ToString(), check.Figures["smallestFlow"]));
        Assert.Contains(words, check.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void ShotCheck_AfterTheRepairNearAnEndOrBesideAnotherLeak_IsNotTestable()
    {
        SpanShot tight = new(Night + 2, [], 1e-5), leaky = tight with { Echoes = [new(0.7, 0.69, 0.71, 1e-4)] };
        Check[] checks =
        [
            ShotCheck.Of(Heard.Decide(FindingStatus.Repaired, Night + 1), [], [tight], Street.Pipe),
            ShotCheck.Of(At(95, Night), [], [tight], Street.Pipe),
            ShotCheck.Of(Heard, [Heard, At(70, Night)], [leaky], Street.Pipe),
        ];
        Assert.All(checks, check => Assert.Equal(CheckOutcome.NotTestable, check.Outcome));
    }

    [Theory]
    [InlineData(30.5, -1, "Agrees")]
    [InlineData(33, -1, "Disagrees")] // their intervals overlap, but only by an error that they share
    [InlineData(70, -10, "NotTestable")]
    [InlineData(70, 1, "NotTestable")]
    public void BurstCheck_ByWhereAndWhenItBurst_Judges(double at, int days, string outcome) => Assert.Equal(
        outcome, BurstCheck.Of(Heard, [Heard], [At(at, Night + (days * Day))], Street.Pipe).Outcome.ToString());

    [Fact]
    public void BurstCheck_OfABurstThatIsAccountedFor_IsNotTestable()
    {
        Basis other = At(70, Night - Day), mended = At(30, Night - Day).Decide(FindingStatus.Repaired, Night - 1);
        Check check = BurstCheck.Of(Heard, [Heard, At(70, Night)], [other, mended], Street.Pipe);
        Assert.Equal(CheckOutcome.NotTestable, check.Outcome);
    }

    [Theory]
    [InlineData(400e3, 300e3, "NotTestable")]
    [InlineData(400e3, 0.0, "NotTestable")]
    [InlineData(0.0, null, "NotTestable")]
    [InlineData(3e3, -2e3, "Disagrees")]
    public void StaticCheck_DisagreesOnlyWithASlackMain(double? a, double? b, string outcome) =>
        Assert.Equal(outcome, StaticCheck.Of(Heard, a, b, Street.Pipe).Outcome.ToString());

    [Fact]
    public void Test_OnGas_GivesNoWaterChecks()
    {
        var gas = new PipeSpan(new Section(100, new Pipe(Material.Named("steel"), new(0.11, 0.005), Fluid.NaturalGas)));
        Assert.Empty(new PressureEvidence(gas, [], [], []).Test(Heard, [Heard]));
    }

    [Theory]
    [InlineData(Engine.Sqlite)]
    [InlineData(Engine.Postgres)]
    public async Task Checks_ThatComeOutAsBefore_SendNoEvent(Engine engine)
    {
        using TestDatabase test = await TestDatabase.CreateAsync(engine);
        Street street = await new Street(test.Database).LayAsync();
        await street.HearAsync(0, 30);
        await street.HearAsync(0, 30);

        Assert.Equal(
            [CheckModel.Shot, CheckModel.Burst, CheckModel.StaticPressure],
            (await street.OnlyAsync()).Checks.Select(check => check.Model));
        string body = await test.Database.ReadAsync(db => db.QuerySingleAsync<string>("SELECT body FROM deliveries"));
        Assert.Contains("""{"model":"shot","outcome":"not-testable",""", body, StringComparison.Ordinal);
    }

    private static Basis At(double distance, long second) =>
        new($"{distance}", [Sighting.Of(Street.LeakAt(distance), second, Street.Pipe)]);
}
