using Microsoft.Extensions.Logging.Abstractions;
using PipeLeak.Service.Findings;
using PipeLeak.Service.Outbox;
using PipeLeak.Service.Tests.Findings;
using PipeLeak.Service.Tests.Servers;

namespace PipeLeak.Service.Tests.Outbox;

/// <summary>One webhook's lane, driven by hand on a fake clock.</summary>
public sealed class CourierTests : IAsyncDisposable
{
    private readonly CancellationTokenSource _patience = new(TimeSpan.FromMinutes(2));
    private TestDatabase? _database;
    private Receiver? _receiver;
    private Street _street = null!;
    private IssuedWebhook _webhook = null!;

    private Receiver Receiver => _receiver!;

    private DeliveryQueue Queue => new(_database!.Database, _street.Time);

    private WebhookStore Webhooks => new(_database!.Database, _street.Time);

    [Theory]
    [InlineData(Engine.Sqlite)]
    [InlineData(Engine.Postgres)]
    public async Task Drain_AfterAFailure_BacksOffAndKeepsEachFindingsOrder(Engine engine)
    {
        await StartAsync(engine);
        await _street.HearAsync(1, 20);
        await _street.HearAsync(2, 20);
        Assert.Equal(2, (await Queue.WaitingAsync()).Length);
        Receiver.Status = 500;

        Assert.Equal([1], await DrainAfterAsync(seconds: 0));
        Assert.Empty(await DrainAfterAsync(seconds: 4));
        Assert.Equal([1], await DrainAfterAsync(seconds: 1));
        Assert.Empty(await DrainAfterAsync(seconds: 9));
        Assert.Equal(2, (await FailureAsync()).Attempts);
        Receiver.Status = 200;
        Assert.Equal([1, 2, 3], await DrainAfterAsync(seconds: 1));
        Assert.Empty(await DrainAfterAsync(seconds: 9999));
    }

    [Theory]
    [InlineData(Engine.Sqlite)]
    [InlineData(Engine.Postgres)]
    public async Task Drain_ForDays_GivesUpUntilToldToRetry(Engine engine)
    {
        await StartAsync(engine);
        Receiver.Status = 503;
        for (int attempt = 0; attempt < DeliveryQueue.MostAttempts; attempt++)
        {
            Assert.Single(await DrainAfterAsync(seconds: 3600));
        }

        Receiver.Status = 200;
        Assert.Empty(await DrainAfterAsync(seconds: 3600));
        Assert.Null((await FailureAsync()).NextAttemptAt);
        await Webhooks.RetryAsync(_webhook.Id);
        Assert.Equal([1], await DrainAfterAsync(seconds: 0));
    }

    [Fact]
    public async Task Drain_Redirected_DoesNotFollow()
    {
        await StartAsync(Engine.Sqlite);
        Receiver.Status = 307;

        Assert.Single(await DrainAfterAsync(seconds: 0));
        Assert.Equal("The receiver answered 307.", (await FailureAsync()).Error);
    }

    [Fact]
    public async Task Drain_NeverAnswered_EndsAtTheTimeLimit()
    {
        await StartAsync(Engine.Sqlite);
        Receiver.Status = null;

        Task drain = DrainAfterAsync(seconds: 0);
        await Receiver.Requests.WaitToReadAsync(_patience.Token);
        _street.Time.Advance(Courier.TimeLimit);
        await drain;

        Assert.Equal("No answer came within 15 s.", (await FailureAsync()).Error);
    }

    [Fact]
    public async Task Drain_ClaimedByAnInstanceThatDied_DeliversAfterTheLease()
    {
        await StartAsync(Engine.Sqlite);
        Assert.Single(await Queue.ClaimAsync(_webhook.Id));

        Assert.Empty(await DrainAfterAsync(seconds: 59));
        Assert.Equal([1], await DrainAfterAsync(seconds: 1));
    }

    [Fact]
    public async Task Events_RolledBackUnchangedOrOfADismissedSound_AreNotSent()
    {
        await StartAsync(Engine.Sqlite);
        await Assert.ThrowsAsync<IOException>(() => _database!.Database.WriteAsync<int>(async connection =>
        {
            await Events.AddAsync(connection, "test", "other", 1, new { Revision = 9 }, _street.Time.GetUtcNow());
            throw new IOException();
        }));
        await _street.HearAsync(0, 20);
        await _street.MarkAsync(FindingStatus.Dismissed);
        await _street.HearAsync(1, 20);

        Assert.Equal([1, 2], await DrainAfterAsync(seconds: 0));
    }

    public async ValueTask DisposeAsync()
    {
        await (_receiver?.DisposeAsync() ?? ValueTask.CompletedTask);
        _database?.Dispose();
        _patience.Dispose();
    }

    private async Task StartAsync(Engine engine)
    {
        _database = await TestDatabase.CreateAsync(engine);
        _receiver = await Receiver.StartAsync();
        _street = await new Street(_database.Database).LayAsync();
        _webhook = await Webhooks.AddAsync(Receiver.Url);
        await _street.HearAsync(0, 20);
    }

    /// <summary>Gives the revisions that reached the receiver.</summary>
    private async Task<List<int>> DrainAfterAsync(int seconds)
    {
        _street.Time.Advance(TimeSpan.FromSeconds(seconds));
        using var sender = new WebhookSender(_street.Time);
        using var courier = new Courier(Queue, sender, broker: null!, _street.Time, NullLogger<Courier>.Instance);
        await courier.DrainAsync(new Destination(_webhook.Id, _webhook.Url, _webhook.Secret), _patience.Token);
        return [.. Receiver.Take().Select(request => request.Revision)];
    }

    private async Task<FailedDelivery> FailureAsync() =>
        Assert.Single(await Webhooks.FailuresAsync(_webhook.Id, "", 10));
}
