using PipeLeak.Pipes;

namespace PipeLeak.Files.Wav;

/// <summary>Writes signals as 32-bit float WAV, which neither clips nor rounds them.</summary>
internal static class WavWriter
{
    private const int PieceFrames = 8192;

    /// <summary>Writes channels of one length and one whole sample rate, up to 4 GB in all.</summary>
    public static void Write(string path, params IReadOnlyList<Signal> channels)
    {
        using FileStream stream = File.Create(path);
        Write(stream, channels);
    }

    /// <inheritdoc cref="Write(string, IReadOnlyList{Signal})"/>
    public static void Write(Stream stream, params IReadOnlyList<Signal> channels)
    {
        ArgumentOutOfRangeException.ThrowIfZero(channels.Count);
        (uint rate, long length) = ((uint)channels[0].SampleRate, channels[0].Length);
        if (channels.Any(channel => channel.SampleRate != rate || channel.Length != length))
        {
            throw new ArgumentException("Channels must share one length and one whole sample rate.", nameof(channels));
        }

        // Not disposed, which would close the caller's stream.
        var writer = new BinaryWriter(new BufferedStream(stream, 1 << 16));
        WriteHeader(writer, channels.Count, rate, length);
        float[][] pieces = [.. channels.Select(_ => new float[PieceFrames])];
        for (long start = 0; start < length; start += PieceFrames)
        {
            int frames = (int)Math.Min(PieceFrames, length - start);
            for (int channel = 0; channel < pieces.Length; channel++)
            {
                channels[channel].Read(start, pieces[channel].AsSpan(0, frames));
            }

            for (int i = 0; i < frames * pieces.Length; i++)
            {
                writer.Write(pieces[i % pieces.Length][i / pieces.Length]);
            }
        }

        writer.Flush();
    }

    private static void WriteHeader(BinaryWriter writer, int channels, uint rate, long frames)
    {
        const int BytesBeforeSamples = 36;
        ushort frameBytes = checked((ushort)(channels * sizeof(float)));
        long dataBytes = frames * frameBytes;
        ArgumentOutOfRangeException.ThrowIfGreaterThan(dataBytes, uint.MaxValue - BytesBeforeSamples);
        writer.Write("RIFF"u8);
        writer.Write((uint)(BytesBeforeSamples + dataBytes));
        writer.Write("WAVEfmt "u8);
        writer.Write(16);
        writer.Write(WavFormat.FloatTag);
        writer.Write((ushort)channels);
        writer.Write(rate);
        writer.Write(rate * frameBytes);
        writer.Write(frameBytes);
        writer.Write((ushort)32);
        writer.Write("data"u8);
        writer.Write((uint)dataBytes);
    }
}
