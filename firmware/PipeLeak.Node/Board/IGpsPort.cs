namespace PipeLeak.Node.Board;

/// <summary>The GPS receiver's serial line: 9,600 baud, 8N1. Its pulse goes to the <see cref="IConverter"/>.</summary>
internal interface IGpsPort
{
    /// <summary>
    /// Waits until a byte has come, and then takes what there is without waiting to fill the buffer. Returns how many
    /// bytes it took, or 0 if none came in time.
    /// </summary>
    int Read(byte[] buffer, int timeoutMilliseconds);

    /// <summary>Drops the bytes that have come and were not read.</summary>
    void Discard();

    void Write(byte[] bytes);
}
