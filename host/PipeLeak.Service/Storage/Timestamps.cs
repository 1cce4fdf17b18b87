namespace PipeLeak.Service.Storage;

internal static class Timestamps
{
    /// <summary>The present, as the database holds times.</summary>
    public static long UnixMilliseconds(this TimeProvider time) => time.GetUtcNow().ToUnixTimeMilliseconds();
}
