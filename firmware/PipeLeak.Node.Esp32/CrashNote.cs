using System.Text;

namespace PipeLeak.Node.Esp32;

/// <summary>Carries the news of a crash or a hang over the reboot, as the runtime tells no reset cause.</summary>
internal static class CrashNote
{
    private const string Name = "crash.txt";

    private static readonly FlashFolder Folder = new("board");

    public static void Leave(string cause) => Folder.Write(Name, Encoding.UTF8.GetBytes(cause));

    /// <summary>What ended the last run, once. Null if that run ended well.</summary>
    public static string? Take()
    {
        byte[]? cause = Folder.Read(Name);
        Folder.Delete(Name);
        return cause == null ? null : Encoding.UTF8.GetString(cause, 0, cause.Length);
    }
}
