using PipeLeak.Protocol;

namespace PipeLeak.Node.Storage;

/// <summary>Files have the protocol's envelope, for its version and checksum, under kinds of its own.</summary>
internal static class FileKind
{
    public const MessageKind Cell = (MessageKind)128;
    public const MessageKind Setup = (MessageKind)129;
    public const MessageKind Journal = (MessageKind)130;
    public const MessageKind Manifest = (MessageKind)131;
}
