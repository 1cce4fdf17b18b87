namespace PipeLeak.Node.Board;

/// <summary>Reboots a node that hangs.</summary>
internal interface IWatchdog
{
    /// <summary>Reboots the board unless it is fed again, or sleeps, within so many seconds.</summary>
    void Feed(int seconds);
}
