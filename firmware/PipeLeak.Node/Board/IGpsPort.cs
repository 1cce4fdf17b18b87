namespace PipeLeak.Node.Board;

/// <summary>The GPS receiver's serial line: 9,600 baud, 8N1. Its pulse goes to the <see cref="IConverter"/>.</summary>
internal interface IGpsPort
{
    /// <summary>
    /// Waits until a byte has come, and then takes what there is without waiting to fill the buffer. Returns how many
    /// bytes it took, or 0 if none came in time. With a timeout of 0 it does not wait.
    /// </summary>
    int Read(byte[] buffer, int timeoutMilliseconds);

    void Write(byte[] bytes);
}
