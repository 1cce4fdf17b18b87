namespace PipeLeak.Protocol;

/// <summary>Something that a node was told to do, by a message or by its schedule, and did not.</summary>
public sealed class RefusedCommand
{
    internal RefusedCommand(MessageKind kind, long subject, Refusal cause)
    {
        Kind = kind;
        Subject = subject;
        Cause = cause;
    }

    /// <summary>The kind of command.</summary>
    public MessageKind Kind { get; }

    /// <summary>A survey's or booking's first second, or the settings' revision. 0 if it was not decoded.</summary>
    public long Subject { get; }

    /// <summary>Why.</summary>
    public Refusal Cause { get; }

    internal static RefusedCommand[] ReadList(MessageReader reader)
    {
        var list = new RefusedCommand[reader.UInt8()];
        for (int i = 0; i < list.Length; i++)
        {
            list[i] = new RefusedCommand((MessageKind)reader.UInt8(), reader.UInt32(), (Refusal)reader.UInt8());
        }

        return list;
    }

    internal static void WriteList(MessageWriter writer, RefusedCommand[] list)
    {
        writer.UInt8(list.Length);
        foreach (RefusedCommand refused in list)
        {
            writer.UInt8((int)refused.Kind);
            writer.UInt32(refused.Subject);
            writer.UInt8((int)refused.Cause);
        }
    }
}
