using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Dapper;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;
using PipeLeak.Protocol;
using PipeLeak.Service.Messaging;
using PipeLeak.Service.Storage;
using PipeLeak.Service.Tests.Servers;

namespace PipeLeak.Service.Tests.Delivery;

public sealed class OutageTests
{
    private const int SqliteFull = 13;

    [Fact]
    public async Task Receive_BrokerRestartsInMidRecord_ReconnectsAndCompletesIt()
    {
        var record = new Relabelled("a", Recorded.Start, (await Recorded.OnceAsync()).A);
        await using var broker = new Mosquitto();
        await broker.StartAsync();
        await using BareService service = await StartAsync(new ExternalBroker("127.0.0.1", broker.Port));
        using Uploader before = await Uploader.ConnectAsync(broker.Port);
        await before.SendAsync(record with { Messages = record.Messages[..1] });
        await Eventually.HoldsAsync(async () => (await StoredAsync(service)).Any());

        await broker.KillAsync();
        await Eventually.HoldsAsync(() => !service.Get<BrokerClient>().IsConnected);
        await broker.StartAsync();
        using Uploader after = await Uploader.ConnectAsync(broker.Port);
        await after.DeliverAsync(record with { Messages = record.Messages[1..] }, service.Patience);

        Assert.Equal(record.Messages, await StoredAsync(service));
    }

    [Fact]
    public async Task Accept_WhilePostgresIsDown_ConfirmsOnceItIsBack()
    {
        byte[][] record = (await Recorded.OnceAsync()).A;
        await using Postgres server = await Postgres.CreateAsync();
        await using var service = new BareService(await server.NewDatabaseAsync());
        await service.Get<SpanStore>().AddAsync(Recorded.Span);
        await service.DeliverAsync("a", record[1..]);

        await server.StopAsync();
        Task<int> confirmations = service.DeliverAsync("a", record[..1]);
        await Assert.ThrowsAnyAsync<System.Data.Common.DbException>(() => StoredAsync(service));
        Assert.False(confirmations.IsCompleted);
        await server.StartAsync();

        Assert.Equal(1, await confirmations);
        Assert.Equal(record, await StoredAsync(service));
    }

    [Fact]
    public async Task Add_DiskFull_KeepsWhatIsStoredAndResumes()
    {
        Recorded recorded = await Recorded.OnceAsync();
        await using var service = new BareService();
        await service.Get<SpanStore>().AddAsync(Recorded.Span);
        await service.DeliverAsync("a", recorded.A);

        // SQLite fails at this limit as on a full disk. It holds for one connection, which is all that the pool has.
        await LimitPagesAsync(1);
        SqliteException full = await Assert.ThrowsAsync<SqliteException>(() =>
            service.Get<RecordStore>().AddAsync(RecordBlock.Decode(recorded.B[0], out _)!, recorded.B[0]));
        Assert.Equal(SqliteFull, full.SqliteErrorCode);
        Assert.Equal(recorded.A, await StoredAsync(service));

        await LimitPagesAsync(1_000_000);
        Assert.Equal(1, await service.DeliverAsync("b", recorded.B));

        Task<int> LimitPagesAsync(int pages) =>
            service.Get<Database>().ReadAsync(db => db.ExecuteAsync($"PRAGMA max_page_count = {pages}"));
    }

    [Theory]
    [InlineData("right", true, true)]
    [InlineData("wrong", true, false)]
    [InlineData("right", false, false)]
    public async Task Connect_OverTls_NeedsThePasswordAndTheAuthority(string password, bool trusted, bool connects)
    {
        await using var broker = new Mosquitto();
        using X509Certificate2 own = TestCertificates.Issue(null, null), other = TestCertificates.Issue(null, null);
        using ECDsa key = own.GetECDsaPrivateKey()!;
        string pem = broker.PathOf("pem"), passwords = broker.PathOf("passwords");
        await File.WriteAllLinesAsync(
            pem, [own.ExportCertificatePem(), key.ExportPkcs8PrivateKeyPem()], TestContext.Current.CancellationToken);
        await Programs.RunAsync(Programs.Require("mosquitto_passwd"), "-b", "-c", passwords, "service", "right");
        broker.Settings = $"certfile {pem}\nkeyfile {pem}\npassword_file {passwords}";
        await broker.StartAsync();

        var account = new ExternalBroker("127.0.0.1", broker.Port, "service", password);
        await using BareService service =
            await StartAsync(account with { UseTls = true, Authorities = [trusted ? own : other] });

        Assert.Equal(connects, service.Get<BrokerClient>().IsConnected);
    }

    private static Task<IEnumerable<byte[]>> StoredAsync(BareService service) =>
        service.Get<RecordStore>().ReadAsync("a", Recorded.Start);

    private static async Task<BareService> StartAsync(ExternalBroker broker)
    {
        var service = new BareService(replace: services =>
            services.AddSingleton(new ServiceOptions(DataFolder: "") { Broker = broker }));
        await service.Get<SpanStore>().AddAsync(Recorded.Span);
        await service.StartAsync();
        return service;
    }
}
