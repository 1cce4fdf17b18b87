using PipeLeak.Acoustics;
using PipeLeak.Service.Findings;
using PipeLeak.Service.Storage;
using PipeLeak.Service.Tests.Servers;

namespace PipeLeak.Service.Tests.Findings;

public sealed class FindingTests : IAsyncLifetime
{
    private TestDatabase _database = null!;
    private Street _street = null!;

    public async ValueTask InitializeAsync()
    {
        _database = await TestDatabase.CreateAsync(Engine.Sqlite);
        _street = await new Street(_database.Database).LayAsync();
    }

    public ValueTask DisposeAsync()
    {
        _database.Dispose();
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task Status_ThirdSeparateNight_IsConfirmed()
    {
        foreach (double night in new[] { 0, 0.05, 0.1, 1 })
        {
            await _street.HearAsync(night, 20);
        }

        Finding suspected = await _street.OnlyAsync();
        await _street.HearAsync(2, 20.3);
        Finding confirmed = await _street.OnlyAsync();

        Assert.Equal((FindingStatus.Suspected, 2), (suspected.Status, suspected.Nights));
        Assert.Equal((suspected.Id, FindingStatus.Confirmed, 3), (confirmed.Id, confirmed.Status, confirmed.Nights));
    }

    [Fact]
    public async Task Merge_TwoLeaksWhoseIntervalsOverlap_StayTwo()
    {
        await _street.HearAsync(0, 10);
        await _street.HearAsync(1, 13);
        await _street.HearAsync(2, 10.2, 12.8);

        IReadOnlyList<Finding> both = await _street.ListAsync();
        Assert.Equal([(10.1, 2), (12.9, 2)], both.Select(each => (Math.Round(each.DistanceFromA, 6), each.Nights)));
        Assert.True(both[0].High > both[1].DistanceFromA);
    }

    [Fact]
    public async Task Merge_CloseLeaksInOneSurvey_StayTwo()
    {
        await _street.HearAsync(0, 30, 30.8);
        await _street.HearAsync(1, 30, 30.8);

        Assert.Equal([2, 2], (await _street.ListAsync()).Select(finding => finding.Nights));
    }

    [Theory]
    [InlineData(Engine.Sqlite)]
    [InlineData(Engine.Postgres)]
    public async Task Merge_AnyOrderOnTwoInstances_GivesTheSameFindings(Engine engine)
    {
        // 21 and 22.2 chain up only through their neighbours, so merging as they come would depend on the order.
        double[][] nights = [[20], [21, 70], [22.2], [], [20.4, 70.5], [21.6], [69.8], []];
        using TestDatabase shared = await TestDatabase.CreateAsync(engine);
        using var second = new Database(shared.Folder, shared.ConnectionString);
        for (int night = 0; night < nights.Length; night++)
        {
            await _street.HearAsync(night, nights[night]);
        }

        for (int seed = 0; seed < 4; seed++)
        {
            Street[] instances = [await new Street(shared.Database, $"s{seed}").LayAsync(), new(second, $"s{seed}")];
            int[] order = [.. Enumerable.Range(0, nights.Length)];
            new Random(seed).Shuffle(order);
            await Task.WhenAll(
                order.Select((night, i) => Task.Run(() => instances[i % 2].HearAsync(night, nights[night]))));

            Assert.Equal(Anonymous(await _street.ListAsync()), Anonymous(await instances[0].ListAsync()));
        }

        static IEnumerable<string?> Anonymous(IEnumerable<Finding> findings) =>
            findings.Select(finding => StoredJson.Write(finding with { Id = "", SpanId = "", Revision = 0 }));
    }

    [Theory]
    [InlineData(20.2)]
    [InlineData(22)]
    public async Task Reanalysis_MovesTheOnlySighting_KeepsTheFinding(double moved)
    {
        await _street.HearAsync(0, 20);
        Finding before = await _street.OnlyAsync();
        await _street.HearAsync(0, moved);

        Finding after = await _street.OnlyAsync();
        Assert.Equal((before.Id, 1), (after.Id, after.Nights));
        Assert.Equal(moved, after.DistanceFromA, 1e-9);
    }

    [Fact]
    public async Task Reanalysis_HearsNothing_WithdrawsTheFindingUntilItIsHeard()
    {
        await _street.HearAsync(0, 20);
        string id = (await _street.OnlyAsync()).Id;
        await _street.HearAsync(0);

        Assert.Empty(await _street.ListAsync());
        Assert.Equal(FindingStatus.Withdrawn, (await _street.Findings.GetAsync(id)).Status);
        await _street.HearAsync(1, 20);
        Assert.Equal(id, (await _street.OnlyAsync()).Id);
    }

    [Fact]
    public async Task Dismissed_HeardAgain_StaysOneDismissedFinding()
    {
        await _street.HearAsync(0, 20);
        await _street.MarkAsync(FindingStatus.Dismissed);
        await _street.HearAsync(1, 20.2);
        await _street.HearAsync(2, 19.9);

        Assert.Equal(FindingStatus.Dismissed, (await _street.OnlyAsync()).Status);
        Assert.Equal(FindingStatus.Confirmed, (await _street.MarkAsync(FindingStatus.Suspected)).Status);
    }

    [Fact]
    public async Task Repaired_HeardAfterwards_IsANewFinding()
    {
        await _street.HearAsync(0, 20);
        _street.Time.Advance(TimeSpan.FromDays(1.5));
        Finding repaired = await _street.MarkAsync(FindingStatus.Repaired);

        await _street.HearAsync(1, 20); // recorded before the repair, and analysed late
        Assert.Equal(2, (await _street.OnlyAsync()).Nights);
        await _street.HearAsync(2, 20);
        await _street.HearAsync(3, 20);

        Assert.Equal(
            [(false, FindingStatus.Suspected, 2), (true, FindingStatus.Repaired, 2)],
            (await _street.ListAsync()).Select(each => (each.Id == repaired.Id, each.Status, each.Nights)));
    }

    [Fact]
    public async Task Misses_LaterSurveys_CountOnlyIfConclusive()
    {
        await _street.HearAsync(0);
        await _street.HearAsync(1, 20);
        await _street.HearAsync(2);
        await _street.CompleteAsync(3, SurveyResult.Inconclusive("No fix.", ""));
        await _street.HearAsync(4, 80);

        IReadOnlyList<Finding> findings = await _street.ListAsync();
        Assert.Equal([(80, 0), (20, 2)], findings.Select(each => ((int)Math.Round(each.DistanceFromA), each.Misses)));
        FindingHistory history = await _street.Findings.HistoryAsync(findings[1].Id);
        Assert.Equal(
            [(2, true), (3, false), (5, false)],
            history.Surveys.Select(survey => (survey.StartedAt.Day, survey.Heard)));
    }

    [Fact]
    public async Task Dig_AwayFromMidSpan_MovesEveryFindingOfTheSpan()
    {
        await _street.HearAsync(0, 10);
        string id = (await _street.OnlyAsync()).Id;
        await _street.HearAsync(1, 10, 70);

        DigOutcome outcome = await _street.Findings.DigAsync(id, new Dig(12));

        IReadOnlyList<Finding> findings = await _street.ListAsync();
        Assert.Equal(0.95, outcome.Factor!.Value, 1e-6);
        Assert.Equal([12, 69], findings.Select(finding => Math.Round(finding.DistanceFromA, 4)));
        Assert.InRange(findings[1].High - findings[1].Low, 0.8, 1);
        Assert.False((await _street.Findings.DigAsync(id, new Dig(12))).Corrected);
    }
}
