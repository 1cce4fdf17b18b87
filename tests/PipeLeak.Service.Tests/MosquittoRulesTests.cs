using System.Diagnostics;
using System.Net;
using MQTTnet;
using PipeLeak.Service.Security;
using PipeLeak.Service.Tests.Servers;

namespace PipeLeak.Service.Tests;

/// <summary>The same rules, on the real Mosquitto started from the generated files.</summary>
public sealed class MosquittoRulesTests : BrokerRulesTests
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("pipeleak-mosquitto-");
    private MosquittoSetup _setup = null!;
    private Process? _broker;
    private string? _servicePassword;

    private protected override int Port => _setup.Port;

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        string program = Programs.Require("mosquitto", "/usr/sbin");
        _setup = new MosquittoSetup(IPAddress.Loopback, Programs.FreePort(), Programs.FreePort());
        _servicePassword = await WriteAsync();

        // Started by root, it would otherwise change to a user who cannot read the folder.
        string configuration = Path.Combine(_folder.FullName, MosquittoFiles.Configuration);
        await File.AppendAllLinesAsync(configuration, [$"user {Environment.UserName}"], Site.Patience);
        _broker = Process.Start(new ProcessStartInfo(program, ["-c", configuration]) { RedirectStandardError = true })!;
        await AwaitLogAsync("running");
    }

    public override async ValueTask DisposeAsync()
    {
        _broker?.Kill();
        _broker?.WaitForExit();
        _broker?.Dispose();
        _folder.Delete(recursive: true);
        await base.DisposeAsync();
    }

    private protected override MqttClientOptionsBuilder AsService() =>
        MqttPeer.As(BrokerRules.ServiceUser, _servicePassword!, _setup.ServicePort);

    private protected override async Task ApplyAsync()
    {
        Assert.Null(await WriteAsync());
        await Programs.RunAsync("sh", "-c", $"kill -HUP {_broker!.Id}");

        // It has one thread, so it handles no packet between this line and the end of the reload.
        await AwaitLogAsync("Reloading config");
    }

    private Task<string?> WriteAsync() => MosquittoFiles.WriteAsync(Site.Get<BrokerRules>(), _folder.FullName, _setup);

    private async Task AwaitLogAsync(string text)
    {
        string log = "";
        while (!log.Contains(text, StringComparison.Ordinal))
        {
            log += await _broker!.StandardError.ReadLineAsync(Site.Patience)
                ?? throw new InvalidOperationException($"Mosquitto ended: {log}");
        }
    }
}
