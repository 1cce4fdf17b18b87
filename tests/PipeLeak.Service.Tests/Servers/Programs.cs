using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace PipeLeak.Service.Tests.Servers;

/// <summary>Finds and runs the outside programs that tests need.</summary>
internal static class Programs
{
    /// <summary>Gives a program's path, from the PATH or the given folders, or else skips the test.</summary>
    public static string Require(string name, params IEnumerable<string> folders)
    {
        string? path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Concat(folders)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, $"{name} is not installed.");
        return path;
    }

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    /// <summary>Runs a command to its end, and fails the test with its output unless it succeeds.</summary>
    public static async Task RunAsync(params string[] command)
    {
        using Process process = Process.Start(new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = Path.GetTempPath(),
        })!;
        string[] output =
            await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, $"{string.Join(' ', command)} failed: {string.Concat(output)}");
    }
}
