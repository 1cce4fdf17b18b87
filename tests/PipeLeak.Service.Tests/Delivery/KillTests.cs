using PipeLeak.Protocol;
using PipeLeak.Service.Tests.Servers;

namespace PipeLeak.Service.Tests.Delivery;

public sealed class KillTests
{
    private const int Kills = 50;

    [Fact]
    public async Task Serve_KilledAtRandomMomentsDuringUploads_StoresAndAnalysesEverythingOnce()
    {
        Recorded recorded = await Recorded.OnceAsync();
        await using Cluster cluster = await Cluster.CreateAsync(Engine.Sqlite);
        var random = new Random(1);
        var records = new List<Relabelled>();
        int interrupted = 0;
        for (int kill = 0; kill < Kills; kill++)
        {
            // Nine in ten have no GPS fix, which makes their analysis quick.
            byte[][] b = kill % 10 == 0 ? recorded.B : Recorded.WithLock(recorded.B, LockStates.None);
            records.AddRange(await cluster.AddSpanAsync(kill, recorded.A, b));
            await using (await cluster.StartInstanceAsync())
            {
                // The earlier records warm the process up, so that the kill finds it at work on the last.
                await cluster.DeliverAsync(records[..^1]);
                Relabelled last = records[^1];
                int sent = random.Next(1, 2 * last.Messages.Length);
                await cluster.Nodes.SendAsync(last with { Messages = [.. last.Messages.Take(sent)] });
                await Task.Delay(random.Next(20), TestContext.Current.CancellationToken);
            }

            interrupted += cluster.Nodes.IsConfirmed(records[^1]) ? 0 : 1;
            await cluster.AssertStoredAsync(records.TakeLast(3).Where(cluster.Nodes.IsConfirmed));
        }

        await using ServiceProcess survivor = await cluster.StartInstanceAsync();
        await survivor.OutlastClaimsAsync();
        await cluster.DeliverAsync(records);

        await cluster.AssertAnalysedOnceAsync(Kills);
        await cluster.AssertStoredAsync(records);
        Assert.Equal(records.Count, await cluster.CountAsync("records"));
        Assert.Equal(Kills / 10, await cluster.CountAsync("findings"));
        Assert.InRange(interrupted, Kills / 5, Kills);
    }
}
