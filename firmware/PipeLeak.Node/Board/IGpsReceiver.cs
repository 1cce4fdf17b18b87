namespace PipeLeak.Node.Board;

/// <summary>The GPS receiver's messages. Its pulse goes to the <see cref="IConverter"/>.</summary>
internal interface IGpsReceiver
{
    /// <summary>
    /// Blocks until the receiver next names a pulse, which it does some time after that pulse and before the next,
    /// and returns its GPS second. Without a fix the second is the receiver's guess.
    /// </summary>
    long WaitForSecond(out bool hasFix);
}
