namespace PipeLeak.Node;

/// <summary>What one turn of a node's loop came to.</summary>
internal enum Outcome
{
    /// <summary>There was nothing to do.</summary>
    Idle,

    /// <summary>A message could not be decoded.</summary>
    Refused,

    /// <summary>A survey's start has passed, or is over an hour away.</summary>
    OutOfReach,

    /// <summary>The broker has every block of the record.</summary>
    Uploaded,

    /// <summary>The link failed. The record is kept for another try.</summary>
    UploadFailed,

    /// <summary>The host has the record, and the node has let it go.</summary>
    Confirmed,
}
