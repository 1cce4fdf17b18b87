using System.Text;

namespace PipeLeak.Files.Tests;

/// <summary>Spells out WAV files byte by byte, sharing nothing with the product's writer.</summary>
internal sealed record WavBytes(string Container, int Bits, bool IsFloat, int Channels, bool Extensible = false)
{
    public const int Rate = 8000;

    public byte[] Holding(IEnumerable<double> interleaved)
    {
        byte[] data = [.. interleaved.SelectMany(Sample)];
        int tag = IsFloat ? 3 : 1, frame = Channels * Bits / 8;
        byte[] extension = [.. Number(22, 2), .. Number(Bits, 2), .. Number(0, 4), .. Number(tag, 4), .. new byte[12]];
        byte[] format =
        [
            .. Number(Extensible ? 0xFFFE : tag, 2), .. Number(Channels, 2), .. Number(Rate, 4),
            .. Number(Rate * frame, 4), .. Number(frame, 2), .. Number(Bits, 2), .. Extensible ? extension : [],
        ];
        bool isLong = Container == "RF64";
        byte[] body =
        [
            .. "WAVE"u8,
            .. isLong ? Chunk("ds64", [.. new byte[8], .. Number(data.Length, 8), .. new byte[12]]) : [],
            .. Chunk("JUNK", [1, 2, 3]),
            .. Chunk("fmt ", format),
            .. Chunk("data", data, isLong ? uint.MaxValue : data.Length),
            .. Chunk("LIST", new byte[40]),
        ];
        return Chunk(Container, body);
    }

    private byte[] Chunk(string id, byte[] body, long? size = null) =>
        [.. Encoding.ASCII.GetBytes(id), .. Number(size ?? body.Length, 4), .. body, .. new byte[body.Length % 2]];

    private byte[] Sample(double value) => (IsFloat, Bits) switch
    {
        (true, 32) => Number(BitConverter.SingleToInt32Bits((float)value), 4),
        (true, _) => Number(BitConverter.DoubleToInt64Bits(value), 8),
        (false, 8) => [(byte)(128 + 128 * value)],
        _ => Number((long)Math.ScaleB(value, Bits - 1), Bits / 8),
    };

    private byte[] Number(long value, int bytes) =>
        [.. Enumerable.Range(0, bytes).Select(i => (byte)(value >> 8 * (Container == "RIFX" ? bytes - 1 - i : i)))];
}
