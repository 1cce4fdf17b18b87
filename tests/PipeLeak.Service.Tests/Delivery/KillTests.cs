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
        await using Site site = await Site.CreateAsync(Engine.Sqlite);
        var random = new Random(1);
        var records = new List<Relabelled>();
        int interrupted = 0;
        for (int kill = 0; kill < Kills; kill++)
        {
            // Nine in ten have no GPS fix, which makes their analysis quick.
            byte[][] b = kill % 10 == 0 ? recorded.B : Recorded.WithLock(recorded.B, LockStates.None);
            records.AddRange(await site.AddSpanAsync(kill, recorded.A, b));
            await using (await site.StartInstanceAsync())
            {
                // The earlier records warm the process up, so that the kill finds it at work on the last.
                await site.DeliverAsync(records[..^1]);
                Relabelled last = records[^1];
                int sent = random.Next(1, 2 * last.Messages.Length);
                await site.Nodes.SendAsync(last with { Messages = [.. last.Messages.Take(sent)] });
                await Task.Delay(random.Next(20), TestContext.Current.CancellationToken);
            }

            interrupted += site.Nodes.IsConfirmed(records[^1]) ? 0 : 1;
            await site.AssertStoredAsync(records.TakeLast(3).Where(site.Nodes.IsConfirmed));
        }

        await using ServiceProcess survivor = await site.StartInstanceAsync();
        await survivor.OutlastClaimsAsync();
        await site.DeliverAsync(records);

        await site.AssertAnalysedOnceAsync(Kills);
        await site.AssertStoredAsync(records);
        Assert.Equal(records.Count, await site.CountAsync("records"));
        Assert.Equal(Kills / 10, await site.CountAsync("findings"));
        Assert.InRange(interrupted, Kills / 5, Kills);
    }
}
