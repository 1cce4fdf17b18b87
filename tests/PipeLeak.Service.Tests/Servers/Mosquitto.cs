using System.Diagnostics;
using System.Threading.Channels;

namespace PipeLeak.Service.Tests.Servers;

/// <summary>A Mosquitto broker on a free loopback port, in a temporary folder.</summary>
internal sealed class Mosquitto : IAsyncDisposable
{
    private readonly string _program = Programs.Require("mosquitto", "/usr/sbin");
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("pipeleak-mosquitto-");
    private Process? _process;
    private ChannelReader<string?>? _log;

    public int Port { get; } = Programs.FreePort();

    /// <summary>The lines of its configuration that follow the listener.</summary>
    public string Settings { get; set; } = "allow_anonymous true";

    public string Folder => _folder.FullName;

    public string PathOf(string file) => Path.Combine(Folder, file);

    /// <summary>Starts it with <see cref="Settings"/>, or else with a whole configuration of the caller's.</summary>
    public async Task StartAsync(string? configuration = null)
    {
        // Root would otherwise become a user who cannot read the folder.
        configuration ??= $"listener {Port} 127.0.0.1\n{Settings}";
        await File.WriteAllTextAsync(PathOf("conf"), $"{configuration}\nuser {Environment.UserName}\n");
        _process = Process.Start(
            new ProcessStartInfo(_program, ["-c", PathOf("conf")]) { RedirectStandardError = true })!;
        var log = Channel.CreateUnbounded<string?>();
        _log = log.Reader;
        _process.ErrorDataReceived += (_, line) => log.Writer.TryWrite(line.Data);
        _process.BeginErrorReadLine();
        await AwaitLogAsync(" running");
    }

    /// <summary>Has it read its passwords and rules again.</summary>
    public async Task ReloadAsync()
    {
        await Programs.RunAsync("sh", "-c", $"kill -HUP {_process!.Id}");

        // It has one thread, so it handles no packet between this line and the end of the reload.
        await AwaitLogAsync("Reloading config");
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

    private async Task AwaitLogAsync(string text)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        string said = "";
        while (!said.Contains(text, StringComparison.Ordinal))
        {
            said += await _log!.ReadAsync(patience.Token)
                ?? throw new InvalidOperationException($"Mosquitto ended: {said}");
        }
    }
}
