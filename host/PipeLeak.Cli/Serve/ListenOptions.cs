using System.CommandLine;
using System.Net;
using PipeLeak.Cli.Common;
using PipeLeak.Pipes;

namespace PipeLeak.Cli.Serve;

/// <summary>Where a server listens, and with which certificate.</summary>
internal sealed class ListenOptions
{
    private readonly Option<string> _mqttPort =
        Flags.Text("--mqtt-port", "port", "The broker's port. Default: 1883, or 8883 with TLS.");

    private readonly Option<string> _listen =
        Flags.Text("--listen", "address", "The IP address to listen on: 0.0.0.0 is all. Default: 127.0.0.1.");

    private readonly Option<string> _certificate =
        Flags.Text("--tls-cert", "chain.pem", "Speak only TLS, with this certificate and its intermediates.");

    private readonly Option<string> _key = Flags.Text("--tls-key", "key.pem", "The certificate's private key.");

    public static int Port(ParseResult line, Option<string> option, int usual) =>
        line.Whole(option, usual, IPEndPoint.MinPort, IPEndPoint.MaxPort);

    public void AddTo(Command command) => Array.ForEach([_mqttPort, _listen, _certificate, _key], command.Add);

    public bool HasMqttPort(ParseResult line) => line.Has(_mqttPort);

    public int MqttPort(ParseResult line) => Port(line, _mqttPort, TlsFiles(line) is null ? 1883 : 8883);

    /// <summary>Written out in full, since the parser would take a stray "0" for every interface.</summary>
    public IPAddress Address(ParseResult line) => line.GetValue(_listen) switch
    {
        null => IPAddress.Loopback,
        string text when IPAddress.TryParse(text, out IPAddress? address)
            && (text.Contains(':') || address.ToString() == text) => address,
        string text => throw new InputException($"--listen must be an IP address such as 0.0.0.0, not '{text}'."),
    };

    public (string Certificate, string Key)? TlsFiles(ParseResult line) =>
        (line.GetValue(_certificate), line.GetValue(_key)) switch
        {
            (null, null) => null,
            ({ Length: > 0 } certificate, { Length: > 0 } key) => (certificate, key),
            _ => throw new InputException("TLS needs both --tls-cert and --tls-key."),
        };

    public void WarnIfExposed(ParseResult line)
    {
        if (!IPAddress.IsLoopback(Address(line)) && TlsFiles(line) is null)
        {
            line.Error.WriteLine(
                "Warning: without --tls-cert and --tls-key, keys and passwords cross the network in the clear.");
        }
    }
}
