namespace PipeLeak.Service;

/// <summary>Keeps a part that retries every second from filling the log with one failure.</summary>
internal sealed class Outage(TimeProvider time)
{
    private static readonly TimeSpan Reminder = TimeSpan.FromMinutes(1);

    private readonly Lock _noting = new();
    private (string Cause, long At)? _told;

    /// <summary>True if the cause differs from the last that was news, or that was a minute ago.</summary>
    public bool IsNews(Exception failure)
    {
        lock (_noting)
        {
            if (_told is var (cause, at) && cause == failure.Message && time.GetElapsedTime(at) < Reminder)
            {
                return false;
            }

            _told = (failure.Message, time.GetTimestamp());
            return true;
        }
    }
}
