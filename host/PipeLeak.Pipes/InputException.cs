namespace PipeLeak.Pipes;

/// <summary>What a user supplied cannot be used. The message is one line for that user, and names the cause.</summary>
/// <param name="message">The cause and, where there is one, the remedy.</param>
/// <param name="cause">The failure underneath, if any.</param>
public sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
