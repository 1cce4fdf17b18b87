namespace PipeLeak.Node.Uplink;

/// <summary>Takes a survey's messages, to be sent in this order until the host confirms the record.</summary>
internal interface IOutbox
{
    /// <summary>Add the record's blocks last: the host's word that it has them releases every message.</summary>
    void Add(string topic, byte[] message);
}
