using System.Threading.RateLimiting;
using Microsoft.Extensions.Logging;

namespace PipeLeak.Service.Messaging;

/// <summary>Counts every refused message, and logs only so many that a bad node cannot fill the log.</summary>
internal sealed class Refusals(ILogger<Refusals> log) : IDisposable
{
    private readonly FixedWindowRateLimiter _lines = new(new() { PermitLimit = 60, Window = TimeSpan.FromMinutes(1) });
    private long _count;

    public long Count => Interlocked.Read(ref _count);

    public void Add(string topic, string cause)
    {
        Interlocked.Increment(ref _count);
        using RateLimitLease line = _lines.AttemptAcquire();
        if (line.IsAcquired)
        {
            log.MessageRefused(topic, cause);
        }
    }

    public void Dispose() => _lines.Dispose();
}
