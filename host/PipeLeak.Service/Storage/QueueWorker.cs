using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace PipeLeak.Service.Storage;

/// <summary>
/// Works through a <see cref="WorkQueue{TClaim}"/>. It keeps nothing in memory, so any number may run, and any may die.
/// </summary>
internal abstract class QueueWorker(TimeProvider time, ILogger log) : BackgroundService
{
    /// <summary>Work that has outlasted this many claims is given up, in case it is what ends their holders.</summary>
    public const int MostClaims = 5;

    /// <summary>How soon work is found that nobody announced: another instance's, or one whose lease ran out.</summary>
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(0.5);

    private readonly Outage _outage = new(time);
    private TaskCompletionSource _woken = NewSignal();

    protected TimeProvider Time => time;

    protected ILogger Log => log;

    /// <summary>How many claims it works on at once.</summary>
    protected virtual int Hands => 1;

    /// <summary>Says that work may have become due.</summary>
    public void Wake() => Interlocked.Exchange(ref _woken, NewSignal()).SetResult();

    /// <summary>Claims and completes one piece of work, or gives false if there was none for it.</summary>
    public abstract Task<bool> WorkOnceAsync(CancellationToken cancellation);

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(Enumerable.Range(0, Hands).Select(_ => WorkAsync(stoppingToken)));

    private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    private async Task WorkAsync(CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            // Taken before looking, so that work which falls due meanwhile is not slept through.
            Task woken = Volatile.Read(ref _woken).Task;

            // SQLite never yields, so without this the first hand would keep the others from starting.
            await Task.Yield();
            if (!await TryWorkOnceAsync(stopping))
            {
                await Task.WhenAny(woken, Task.Delay(PollInterval, time, stopping));
            }
        }
    }

    private async Task<bool> TryWorkOnceAsync(CancellationToken stopping)
    {
        try
        {
            return await WorkOnceAsync(stopping);
        }
        catch (Exception failure)
        {
            // Whatever kept a result from being stored, its claim lapses and the other work goes on.
            if (!stopping.IsCancellationRequested && _outage.IsNews(failure))
            {
                log.DatabaseFailed(failure);
            }

            return false;
        }
    }
}
