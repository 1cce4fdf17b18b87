using System.Net;
using MQTTnet;
using PipeLeak.Service.Security;
using PipeLeak.Service.Tests.Servers;

namespace PipeLeak.Service.Tests;

/// <summary>The same rules, on the real Mosquitto started from the generated files.</summary>
public sealed class MosquittoRulesTests : BrokerRulesTests
{
    private Mosquitto? _broker;
    private MosquittoSetup _setup = null!;
    private string? _servicePassword;

    private protected override int Port => _setup.Port;

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        _broker = new Mosquitto();
        _setup = new MosquittoSetup(IPAddress.Loopback, _broker.Port, Programs.FreePort());
        _servicePassword = await WriteAsync();
        await _broker.StartAsync(File.ReadAllText(_broker.PathOf(MosquittoFiles.Configuration)));
    }

    public override async ValueTask DisposeAsync()
    {
        await (_broker?.DisposeAsync() ?? ValueTask.CompletedTask);
        await base.DisposeAsync();
    }

    private protected override MqttClientOptionsBuilder AsService() =>
        MqttPeer.As(BrokerRules.ServiceUser, _servicePassword!, _setup.ServicePort);

    private protected override async Task ApplyAsync()
    {
        Assert.Null(await WriteAsync());
        await _broker!.ReloadAsync();
    }

    private Task<string?> WriteAsync() => MosquittoFiles.WriteAsync(Site.Get<BrokerRules>(), _broker!.Folder, _setup);
}
