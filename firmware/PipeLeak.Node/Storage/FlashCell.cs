using PipeLeak.Node.Board;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Storage;

/// <summary>
/// One value in flash that survives a power cut at any moment. Saves alternate between two files, each with a
/// version, a sequence number and a checksum, so the one being written is never the one that counts.
/// </summary>
internal sealed class FlashCell
{
    private const int Overhead = Envelope.HeadSize + 4 + Envelope.ChecksumSize;

    private readonly IFlash _flash;
    private readonly string _name;
    private long _sequence;

    public FlashCell(IFlash flash, string name)
    {
        _flash = flash;
        _name = name;
        Load(0);
        Load(1);
    }

    /// <summary>What was last saved, or nothing.</summary>
    public byte[] Content { get; private set; } = new byte[0];

    /// <summary>False if flash refused: the old content stands. Saving the same again writes nothing.</summary>
    public bool Save(byte[] content)
    {
        if (Holds(content))
        {
            return true;
        }

        var writer = new MessageWriter(new byte[Overhead + content.Length], FileKind.Cell, Refusal.None);
        writer.UInt32(_sequence + 1);
        writer.Bytes(content);
        if (!_flash.Write(FileOf(_sequence + 1), writer.Seal()))
        {
            return false;
        }

        _sequence++;
        Content = content;
        return true;
    }

    private bool Holds(byte[] content)
    {
        bool same = content.Length == Content.Length;
        for (int i = 0; same && i < content.Length; i++)
        {
            same = content[i] == Content[i];
        }

        return same;
    }

    private string FileOf(long sequence) => _name + ((sequence & 1) == 0 ? ".a" : ".b");

    private void Load(int slot)
    {
        var reader = new MessageReader(_flash.Read(FileOf(slot)) ?? new byte[0], FileKind.Cell);
        long sequence = reader.UInt32();
        byte[] content = reader.Rest();
        if (reader.Finish(Refusal.None) == Refusal.None && sequence > _sequence)
        {
            _sequence = sequence;
            Content = content;
        }
    }
}
