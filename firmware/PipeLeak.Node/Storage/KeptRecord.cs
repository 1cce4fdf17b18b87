using System.Collections;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Storage;

/// <summary>
/// A survey's messages in flash: one file each, as they will be sent, and a manifest that is written last. How far
/// its upload has come is not saved, so after a reboot it starts again.
/// </summary>
internal sealed class KeptRecord
{
    public const char Prefix = 'r';
    public const string ManifestSuffix = ".m";

    public KeptRecord(long start) => Start = start;

    public long Start { get; }

    /// <summary>The last level of each message's topic, so that a record outlives a change of id.</summary>
    public ArrayList Leaves { get; } = new();

    /// <summary>The flash that it takes, in bytes.</summary>
    public int Size { get; set; }

    /// <summary>The messages that the broker has taken in this round.</summary>
    public int Sent { get; set; }

    /// <summary>The times that it was sent whole since boot.</summary>
    public int Rounds { get; set; }

    /// <summary>The uptime at which to send it again, once all is sent.</summary>
    public long ResendAt { get; set; }

    public bool IsSent => Sent == Leaves.Count;

    public string Stem => Prefix.ToString() + Start.ToString();

    public static KeptRecord? Decode(byte[] manifest)
    {
        var reader = new MessageReader(manifest, FileKind.Manifest);
        var record = new KeptRecord(reader.UInt32()) { Size = (int)reader.UInt32() };
        for (int left = reader.UInt8(); left > 0; left--)
        {
            record.Leaves.Add(reader.Text());
        }

        return reader.Finish(Refusal.None) == Refusal.None ? record : null;
    }

    public string FileOf(int index) => Stem + "." + index.ToString();

    public byte[] Encode()
    {
        var writer = new MessageWriter(new byte[64 + (16 * Leaves.Count)], FileKind.Manifest, Refusal.None);
        writer.UInt32(Start);
        writer.UInt32(Size);
        writer.UInt8(Leaves.Count);
        foreach (string leaf in Leaves)
        {
            writer.Text(leaf);
        }

        return writer.Seal();
    }
}
