using PipeLeak.Pipes;

namespace PipeLeak.Files;

/// <summary>Opens a file that a user named, and says in their terms why it cannot be used.</summary>
internal static class InputFile
{
    public static FileStream Open(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException(
                Directory.Exists(path) ? $"{path} is a folder, not a file." : $"The file '{path}' does not exist.");
        }

        try
        {
            // A recorder or an editor may still hold the file open.
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path} cannot be read: {failure.Message}", failure);
        }
    }

    /// <summary>Runs a reader that knows only the text. Its refusals then start with the name of the place.</summary>
    public static T Naming<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException refusal)
        {
            throw new InputException($"{name}: {refusal.Message}", refusal);
        }
    }
}
