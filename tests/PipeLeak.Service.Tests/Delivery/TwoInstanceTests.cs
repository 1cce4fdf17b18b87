using PipeLeak.Acoustics;
using PipeLeak.Service.Storage;
using PipeLeak.Service.Tests.Servers;

namespace PipeLeak.Service.Tests.Delivery;

public sealed class TwoInstanceTests
{
    private const int Spans = 6;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Serve_TwoOnMosquittoAndPostgres_FindWhatOneDoes(bool killOne)
    {
        Recorded alone = await Recorded.OnceAsync();
        await using Cluster cluster = await Cluster.CreateAsync(Engine.Postgres);
        var records = new List<Relabelled>();
        for (int span = 0; span < Spans; span++)
        {
            records.AddRange(await cluster.AddSpanAsync(span, alone.A, alone.B));
        }

        await using ServiceProcess first = await cluster.StartInstanceAsync();
        await using ServiceProcess second = await cluster.StartInstanceAsync();
        await cluster.DeliverAsync(records[..Spans]);
        Task uploads = cluster.DeliverAsync(records[Spans..]);
        if (killOne)
        {
            await Eventually.HoldsAsync(async () => await cluster.CountAsync("surveys WHERE claims > 0") >= Spans / 2);
            await first.KillAsync();
            await second.OutlastClaimsAsync();
        }

        await uploads;

        await cluster.AssertAnalysedOnceAsync(Spans);
        await cluster.AssertStoredAsync(records);
        Assert.Equal(Spans, await cluster.CountAsync("findings"));
        Leak expected = Assert.Single(alone.Result.Leaks);
        Assert.All(await cluster.QueryAsync<string>("SELECT result FROM surveys"), json =>
        {
            Leak leak = Assert.Single(StoredJson.Read<SurveyResult>(json).Leaks);
            Assert.Equal(
                (expected.DistanceFromA, expected.Low, expected.High), (leak.DistanceFromA, leak.Low, leak.High));
        });
    }

    [Theory]
    [InlineData(Engine.Sqlite)]
    [InlineData(Engine.Postgres)]
    public async Task Open_SeveralAtOnceOnAnEmptyDatabase_AllSucceed(Engine engine)
    {
        string? postgres = engine == Engine.Postgres ? await Postgres.SharedDatabaseAsync() : null;
        DirectoryInfo folder = Directory.CreateTempSubdirectory("pipeleak-test-");
        using var together = new Barrier(4);

        Database[] opened = await Task.WhenAll(Enumerable.Range(0, together.ParticipantCount).Select(_ =>
            Task.Factory.StartNew(Open, default, TaskCreationOptions.LongRunning, TaskScheduler.Default)));

        foreach (Database database in opened)
        {
            Assert.Empty(await new RecordStore(database, TimeProvider.System).ReadAsync("a", Recorded.Start));
        }

        Array.ForEach(opened, database => database.Dispose());
        folder.Delete(recursive: true);

        Database Open()
        {
            together.SignalAndWait();
            return new Database(folder.FullName, postgres);
        }
    }
}
