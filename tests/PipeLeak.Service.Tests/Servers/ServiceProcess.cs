using System.Diagnostics;

namespace PipeLeak.Service.Tests.Servers;

/// <summary>An instance of the service in a process of its own. Disposing of it kills it.</summary>
internal sealed class ServiceProcess : IAsyncDisposable
{
    private readonly Process _process;

    private ServiceProcess(Process process) => _process = process;

    /// <summary>Returns once it listens.</summary>
    public static async Task<ServiceProcess> StartAsync(TestDatabase database, Mosquitto broker)
    {
        string program = Path.Combine(AppContext.BaseDirectory, "PipeLeak.Service.Instance.dll");
        string[] postgres = database.ConnectionString is { } text ? [text] : [];
        var process = Process.Start(
            new ProcessStartInfo(Programs.Require("dotnet"), [program, database.Folder, $"{broker.Port}", .. postgres])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            })!;
        Assert.Equal("listening", await process.StandardOutput.ReadLineAsync());
        return new ServiceProcess(process);
    }

    /// <summary>Moves its date on by a lease, so that the claims of dead instances lapse.</summary>
    public Task OutlastClaimsAsync() => _process.StandardInput.WriteLineAsync();

    /// <summary>Sends SIGKILL.</summary>
    public Task KillAsync()
    {
        _process.Kill();
        return _process.WaitForExitAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await KillAsync();
        _process.Dispose();
    }
}
