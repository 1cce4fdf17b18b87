using System.CommandLine;
using PipeLeak.Cli.Common;
using PipeLeak.Pipes;
using PipeLeak.Service.Security;
using PipeLeak.Service.Storage;

namespace PipeLeak.Cli.Serve;

/// <summary><c>pipeleak mosquitto</c>: the embedded broker's users and rules, as files for Mosquitto.</summary>
internal sealed class MosquittoCommand : CommandWithExamples
{
    private readonly StoreOptions _store = new();
    private readonly ListenOptions _listen = new();
    private readonly Option<string> _out = Flags.Text("--out", "folder", "Where to write the files.");

    private readonly Option<string> _servicePort =
        Flags.Text("--service-port", "port", "The port for the service itself. Default: the broker's plus one.");

    public MosquittoCommand()
        : base(
            "mosquitto",
            "Write Mosquitto's passwords and rules, and the first time its configuration.",
            "mosquitto --data data --out broker")
    {
        _store.AddTo(this);
        Add(_out);
        _listen.AddTo(this);
        Add(_servicePort);
        SetAction((line, _) => RunAsync(line));
    }

    private async Task RunAsync(ParseResult line)
    {
        string folder = line.GetValue(_out) is { Length: > 0 } given
            ? given
            : throw new InputException("Name a folder for the files with --out.");
        int port = _listen.MqttPort(line), servicePort = ListenOptions.Port(line, _servicePort, port + 1);
        if (port == 0 || servicePort is 0 or > ushort.MaxValue || port == servicePort)
        {
            throw new InputException("--mqtt-port and --service-port must be two ports from 1 to 65535.");
        }

        var setup = new MosquittoSetup(_listen.Address(line), port, servicePort) { TlsFiles = _listen.TlsFiles(line) };
        using Database database = _store.OpenExisting(line);
        string configuration = Path.Combine(folder, MosquittoFiles.Configuration);
        bool kept = File.Exists(configuration);
        if (await MosquittoFiles.WriteAsync(new BrokerRules(database), folder, setup) is { } password)
        {
            line.Output.WriteLine($"The service's password, shown only this once: PIPELEAK_BROKER_PASSWORD={password}");
        }

        _listen.WarnIfExposed(line);
        line.Output.WriteLine(kept
            ? $"Wrote the passwords and rules, and left {configuration} as it was. Reload Mosquitto with SIGHUP."
            : $"Start it with: mosquitto -c {configuration}{Environment.NewLine}" +
                $"Nodes and backends connect to port {port}, and 'pipeleak serve --broker' to port {servicePort}.");
    }
}
