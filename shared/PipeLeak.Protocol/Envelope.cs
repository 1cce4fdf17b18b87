namespace PipeLeak.Protocol;

/// <summary>What surrounds every message: "PL", version, kind and length before it, and a CRC-32 after.</summary>
internal static class Envelope
{
    public const int Magic = 'P' | ('L' << 8);
    public const int Version = 1;
    public const int HeadSize = 6;
    public const int ChecksumSize = 4;
    public const int MaxSize = 8192;

    private static readonly uint[] CrcTable = MakeCrcTable();

    /// <summary>CRC-32 as in zlib and Ethernet.</summary>
    public static uint Checksum(byte[] bytes, int count)
    {
        uint[] table = CrcTable;
        uint crc = uint.MaxValue;
        for (int i = 0; i < count; i++)
        {
            crc = table[(crc ^ bytes[i]) & 0xFF] ^ (crc >> 8);
        }

        return ~crc;
    }

    private static uint[] MakeCrcTable()
    {
        var table = new uint[256];
        for (uint i = 0; i < 256; i++)
        {
            uint entry = i;
            for (int bit = 0; bit < 8; bit++)
            {
                entry = (entry & 1) == 0 ? entry >> 1 : (entry >> 1) ^ 0xEDB88320;
            }

            table[i] = entry;
        }

        return table;
    }
}
