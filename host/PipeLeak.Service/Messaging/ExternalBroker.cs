namespace PipeLeak.Service.Messaging;

/// <summary>A broker that runs elsewhere, speaks MQTT 5 and may be shared by several instances.</summary>
internal sealed record ExternalBroker(string Host, int Port)
{
    public string? UserName { get; init; }

    public string? Password { get; init; }

    public bool UseTls { get; init; }

    /// <summary>PEM certificates to trust in place of the system's. It implies TLS.</summary>
    public string? CaFile { get; init; }

    /// <summary>Unique among the instances, and the same after a restart, so that the broker keeps its queue.</summary>
    public string InstanceName { get; init; } = Environment.MachineName;

    /// <summary>Leaves the password out.</summary>
    public override string ToString() => $"{Host}:{Port}";
}
