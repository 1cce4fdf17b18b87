using PipeLeak.Node.Board;
using PipeLeak.Node.Storage;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Setup;

/// <summary>Set-up over the serial console. Each command is answered by "ok" or by "error: " and the cause.</summary>
internal sealed class SetupConsole
{
    private const string Help = "id NAME | wifi NAME | wifi-password TEXT | broker HOST | port NUMBER | user NAME | "
        + "password TEXT | paste the CA's PEM certificate | tls off | show | save";

    private const string PemBegin = "-----BEGIN CERTIFICATE-----", PemEnd = "-----END CERTIFICATE-----";

    private readonly IConsole _console;
    private readonly FlashCell _cell;
    private readonly Provisioning _draft;

    /// <summary>Credentials travel in the clear only if someone chose that.</summary>
    private bool _choseTls;

    /// <summary>The certificate so far, while one is being pasted.</summary>
    private string? _pem;

    public SetupConsole(IConsole console, FlashCell cell)
    {
        _console = console;
        _cell = cell;
        Provisioning? saved = Provisioning.Decode(cell.Content);
        _choseTls = saved != null;
        _draft = saved ?? new Provisioning();
    }

    /// <summary>Whether a new set-up is in flash. It takes effect at the next boot.</summary>
    public bool HasSaved { get; private set; }

    /// <summary>Answers the lines that have come, waiting so long for the first. False if there was none.</summary>
    public bool Poll(int timeoutMilliseconds)
    {
        const int MostLines = 100;
        int lines = 0;
        while (lines < MostLines && !HasSaved && _console.ReadLine(lines == 0 ? timeoutMilliseconds : 0) is { } line)
        {
            lines++;
            if (_pem != null || line.Trim() == PemBegin)
            {
                Paste(line.Trim());
            }
            else if (line.Trim().Length > 0)
            {
                int space = line.IndexOf(' ');
                Answer(space < 0 ? Do(line, "") : Do(line.Substring(0, space), line.Substring(space + 1)));
            }
        }

        return lines > 0;
    }

    private static string? ParsePort(string text, out int port)
    {
        port = 0;
        for (int i = 0; i < text.Length && port >= 0; i++)
        {
            port = text[i] is >= '0' and <= '9' && port <= 0xFFFF ? (10 * port) + text[i] - '0' : -1;
        }

        return port is >= 1 and <= 0xFFFF ? null : "a port is a number from 1 to 65535";
    }

    private static string Secret(string text) => text.Length > 0 ? "(set)" : "(none)";

    private void Answer(string? error) => _console.WriteLine(error == null ? "ok" : "error: " + error);

    /// <summary>An empty line gives up a paste that was cut short.</summary>
    private void Paste(string line)
    {
        string pem = _pem ?? "";
        pem = pem.Length > Provisioning.MaxAuthorityLength ? pem : pem + line + "\n";
        _pem = line == PemEnd || line.Length == 0 ? null : pem;
        if (line == PemEnd && pem.Length <= Provisioning.MaxAuthorityLength)
        {
            _draft.Authority = pem;
            _choseTls = true;
            Answer(null);
        }
        else if (_pem == null)
        {
            Answer(line == PemEnd ? "a certificate has at most 3000 characters" : "the certificate has no END line");
        }
    }

    /// <summary>Gives null, or what was wrong.</summary>
    private string? Do(string command, string value)
    {
        if (value.Length > Provisioning.MaxTextLength)
        {
            return "a value has at most 100 characters";
        }

        switch (command)
        {
            case "id":
                bool isId = Topics.IsNodeId(value.Trim());
                _draft.Id = isId ? value.Trim() : _draft.Id;
                return isId ? null : "an id is 1 to 32 letters, digits, '-' or '_'";
            case "wifi":
                _draft.WifiName = value;
                return null;
            case "wifi-password":
                _draft.WifiPassword = value;
                return null;
            case "broker":
                bool isHost = value.Trim().Split(' ', '/', ':').Length == 1;
                _draft.Broker = isHost ? value.Trim() : _draft.Broker;
                return isHost ? null : "a broker is a host name or an IPv4 address, without scheme or port";
            case "port":
                string? error = ParsePort(value.Trim(), out int port);
                _draft.Port = error == null ? port : _draft.Port;
                return error;
            case "user":
                _draft.User = value;
                return null;
            case "password":
                _draft.Password = value;
                return null;
            case "tls" when value.Trim() == "off":
                _draft.Authority = "";
                _choseTls = true;
                return null;
            case "show":
                Show();
                return null;
            case "save":
                return Save();
            case "help":
                _console.WriteLine(Help);
                return null;
            default:
                return "no such command; type help";
        }
    }

    private void Show()
    {
        _console.WriteLine("id " + _draft.Id);
        _console.WriteLine("wifi " + _draft.WifiName);
        _console.WriteLine("wifi-password " + Secret(_draft.WifiPassword));
        _console.WriteLine("broker " + _draft.Broker);
        _console.WriteLine("port " + _draft.Port.ToString());
        _console.WriteLine("user " + _draft.User);
        _console.WriteLine("password " + Secret(_draft.Password));
        _console.WriteLine(_draft.Authority.Length > 0 ? "tls on" : "tls off");
    }

    private string? Save()
    {
        if (_draft.Id.Length == 0 || _draft.WifiName.Length == 0 || _draft.Broker.Length == 0)
        {
            return "give id, wifi and broker first";
        }

        if (!_choseTls)
        {
            return "paste the CA's certificate, or type: tls off";
        }

        HasSaved = _cell.Save(_draft.Encode());
        return HasSaved ? null : "flash would not take it";
    }
}
