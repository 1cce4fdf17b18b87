namespace PipeLeak.Protocol;

/// <summary>Why a node could not reach its broker.</summary>
public enum LinkFault
{
    /// <summary>It could.</summary>
    None,

    /// <summary>It could not join the Wi-Fi network.</summary>
    NoNetwork,

    /// <summary>The broker did not answer in time, or its certificate was not trusted.</summary>
    NoBroker,

    /// <summary>The broker refused the credentials or a subscription.</summary>
    Refused,

    /// <summary>The connection broke.</summary>
    Lost,
}
