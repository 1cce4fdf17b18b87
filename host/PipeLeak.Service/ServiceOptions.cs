using System.Net;
using System.Security.Cryptography.X509Certificates;

namespace PipeLeak.Service;

/// <summary>Where the service keeps its data and listens.</summary>
/// <param name="DataFolder">Holds the SQLite database. It is made if it is missing.</param>
/// <param name="MqttPort">The embedded broker's port. Zero takes any free one.</param>
/// <param name="HttpPort">The API's port. Zero takes any free one.</param>
internal sealed record ServiceOptions(string DataFolder, int MqttPort = 0, int HttpPort = 0)
{
    /// <summary>The interface on which both ports are opened.</summary>
    public IPAddress Address { get; init; } = IPAddress.Loopback;

    /// <summary>With a certificate, both ports speak TLS only.</summary>
    public ServerCertificate? Tls { get; init; }

    /// <summary>The connection string of a PostgreSQL database, which takes the place of SQLite.</summary>
    public string? Postgres { get; init; }

    /// <summary>A broker that takes the place of the embedded one.</summary>
    public ExternalBroker? Broker { get; init; }

    /// <summary>How long raw records are kept after they came. Results are kept for ever.</summary>
    public TimeSpan KeepRecords { get; init; } = TimeSpan.FromDays(30);

    /// <summary>What one API key may ask each second. It may save up ten seconds' worth.</summary>
    public int RequestsPerSecond { get; init; } = 100;

    /// <summary>The nodes are virtual, and the console says so on every page.</summary>
    public bool Simulated { get; init; }

    /// <summary>The background of the console's map. Without one, the console loads nothing from elsewhere.</summary>
    public TileServer? Tiles { get; init; }
}

/// <summary>A broker that somebody else runs, and the service's account on it.</summary>
internal sealed record ExternalBroker(string Host, int Port, string? User = null, string? Password = null)
{
    public bool UseTls { get; init; }

    /// <summary>Who may sign the broker's certificate. Null trusts whom the system trusts.</summary>
    public X509Certificate2Collection? Authorities { get; init; }

    /// <summary>Leaves the password out.</summary>
    public override string ToString() => $"{(UseTls ? "mqtts" : "mqtt")}://{Host}:{Port}";
}

/// <summary>A certificate with its private key, and the intermediates that lead from it to an authority.</summary>
internal sealed record ServerCertificate(X509Certificate2 Leaf, X509Certificate2Collection Chain);
