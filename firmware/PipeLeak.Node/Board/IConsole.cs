namespace PipeLeak.Node.Board;

/// <summary>The serial console, over which a node is set up.</summary>
internal interface IConsole
{
    /// <summary>The next line without its ending, or null if none is complete in time.</summary>
    string? ReadLine(int timeoutMilliseconds);

    void WriteLine(string line);
}
