using System.CommandLine;
using PipeLeak.Cli.Common;
using PipeLeak.Pipes;
using PipeLeak.Service;
using PipeLeak.Service.Security;

namespace PipeLeak.Cli.Serve;

/// <summary>Which broker takes the place of the embedded one.</summary>
internal sealed class BrokerOptions
{
    private const string PasswordVariable = "PIPELEAK_BROKER_PASSWORD";

    private readonly Option<string> _url = Flags.Text(
        "--broker",
        "mqtts://user@host:port",
        $"Use this broker, or that in PIPELEAK_BROKER. Its password is in {PasswordVariable}.");

    private readonly Option<string> _authorities =
        Flags.Text("--broker-ca", "ca.pem", "Who signed that broker's certificate. Default: the system's list.");

    public void AddTo(Command command) => Array.ForEach([_url, _authorities], command.Add);

    public ExternalBroker? Read(ParseResult line)
    {
        ExternalBroker? broker =
            (line.GetValue(_url) ?? StoreOptions.Variable("PIPELEAK_BROKER")) is { } text ? Parse(text) : null;
        return line.GetValue(_authorities) switch
        {
            null => broker,
            { Length: > 0 } path when broker is { UseTls: true } =>
                broker with { Authorities = Certificates.ReadAll(path) },
            _ => throw new InputException("--broker-ca takes a file, and needs an mqtts:// broker."),
        };
    }

    /// <summary>No message repeats the text, which may hold a password.</summary>
    private static ExternalBroker Parse(string text)
    {
        if (!Uri.TryCreate(text, UriKind.Absolute, out Uri? url)
            || url is not { Scheme: "mqtt" or "mqtts", Host.Length: > 0, PathAndQuery: "/" })
        {
            throw new InputException("--broker must be like mqtt://host:1883 or mqtts://user@host:8883.");
        }

        if (url.UserInfo.Contains(':'))
        {
            throw new InputException($"Give the broker's password in {PasswordVariable}, not in its address.");
        }

        bool tls = url.Scheme == "mqtts";
        string? password = StoreOptions.Variable(PasswordVariable);
        string? user = url.UserInfo.Length > 0 ? Uri.UnescapeDataString(url.UserInfo)
            : password is null ? null : BrokerRules.ServiceUser;
        return new(url.IdnHost, url.Port > 0 ? url.Port : tls ? 8883 : 1883, user, password) { UseTls = tls };
    }
}
