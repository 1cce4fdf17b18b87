using System.Diagnostics;

namespace PipeLeak.Service.Tests.Servers;

/// <summary>A Mosquitto broker on a free loopback port, in a temporary folder.</summary>
internal sealed class Mosquitto : IAsyncDisposable
{
    private readonly string _program = Programs.Require("mosquitto", "/usr/sbin");
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("pipeleak-mosquitto-");
    private Process? _process;

    public int Port { get; } = Programs.FreePort();

    /// <summary>The lines of its configuration that follow the listener.</summary>
    public string Settings { get; set; } = "allow_anonymous true";

    public string PathOf(string file) => Path.Combine(_folder.FullName, file);

    public async Task StartAsync()
    {
        // Root would otherwise become a user who cannot read the folder.
        await File.WriteAllTextAsync(
            PathOf("conf"), $"user {Environment.UserName}\nlistener {Port} 127.0.0.1\n{Settings}\n");
        _process = Process.Start(
            new ProcessStartInfo(_program, ["-c", PathOf("conf")]) { RedirectStandardError = true })!;
        var said = new List<string>();
        while (said is [] || !said[^1].EndsWith(" running", StringComparison.Ordinal))
        {
            said.Add(await _process.StandardError.ReadLineAsync()
                ?? throw new InvalidOperationException($"Mosquitto ended: {string.Join('\n', said)}"));
        }

        _ = _process.StandardError.ReadToEndAsync();
    }

    public async Task KillAsync()
    {
        using Process? process = Interlocked.Exchange(ref _process, null);
        process?.Kill();
        await (process?.WaitForExitAsync() ?? Task.CompletedTask);
    }

    public async ValueTask DisposeAsync()
    {
        await KillAsync();
        _folder.Delete(recursive: true);
    }
}
