namespace PipeLeak.Node.Setup;

/// <summary>Who a node is and how it reaches its broker. Only the serial console changes it.</summary>
internal sealed class Provisioning
{
    /// <summary>The node's id, which is also its MQTT client id.</summary>
    public string Id { get; set; } = "";

    public string WifiName { get; set; } = "";

    /// <summary>Empty for an open network.</summary>
    public string WifiPassword { get; set; } = "";

    /// <summary>A host name or an address.</summary>
    public string Broker { get; set; } = "";

    public int Port { get; set; } = 8883;

    /// <summary>Empty if the broker wants no credentials.</summary>
    public string User { get; set; } = "";

    public string Password { get; set; } = "";

    /// <summary>The PEM certificate of the authority that signed the broker's. Empty for no TLS.</summary>
    public string Authority { get; set; } = "";
}
