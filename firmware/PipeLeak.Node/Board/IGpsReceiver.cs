using PipeLeak.Protocol;

namespace PipeLeak.Node.Board;

/// <summary>The GPS receiver's messages. Its pulse goes to the <see cref="IConverter"/>.</summary>
internal interface IGpsReceiver
{
    /// <summary>Why the second last returned was not certain.</summary>
    TimeFault Fault { get; }

    /// <summary>
    /// Blocks until the receiver next names a pulse, which it does some time after that pulse and before the next,
    /// and returns its GPS second. After a pause in listening that takes a second longer. Without a fix the second is
    /// the receiver's guess, or 0 if it has none or stays silent for a few seconds.
    /// </summary>
    long WaitForSecond(out bool hasFix);
}
