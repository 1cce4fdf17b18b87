using PipeLeak.Node.Storage;
using PipeLeak.Protocol;

namespace PipeLeak.Node.Setup;

/// <summary>Who a node is and how it reaches its broker. Only the serial console changes it.</summary>
internal sealed class Provisioning
{
    public const string CellName = "setup";
    public const int MaxTextLength = 100, MaxAuthorityLength = 3000;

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

    public static Provisioning? Decode(byte[] saved)
    {
        var reader = new MessageReader(saved, FileKind.Setup);
        var setup = new Provisioning
        {
            Id = Read(reader),
            WifiName = Read(reader),
            WifiPassword = Read(reader),
            Broker = Read(reader),
            Port = reader.UInt16(),
            User = Read(reader),
            Password = Read(reader),
            Authority = Read(reader),
        };
        return reader.Finish(Refusal.None) == Refusal.None ? setup : null;
    }

    public byte[] Encode()
    {
        var writer = new MessageWriter(new byte[Envelope.MaxSize], FileKind.Setup, Refusal.None);
        Write(writer, Id);
        Write(writer, WifiName);
        Write(writer, WifiPassword);
        Write(writer, Broker);
        writer.UInt16(Port);
        Write(writer, User);
        Write(writer, Password);
        Write(writer, Authority);
        return writer.Seal();
    }

    /// <summary>As UTF-16, since a network's name need not be ASCII and CoreLibrary has no encodings.</summary>
    private static void Write(MessageWriter writer, string text)
    {
        writer.UInt16(text.Length);
        foreach (char unit in text.ToCharArray())
        {
            writer.UInt16(unit);
        }
    }

    private static string Read(MessageReader reader)
    {
        var text = new char[reader.UInt16()];
        for (int i = 0; i < text.Length; i++)
        {
            text[i] = (char)reader.UInt16();
        }

        return new string(text);
    }
}
