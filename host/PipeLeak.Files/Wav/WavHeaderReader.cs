using System.Text;
using PipeLeak.Pipes;

namespace PipeLeak.Files.Wav;

/// <summary>Walks the chunks of a RIFF, RIFX (big-endian), RF64 or BW64 file, skipping unknown ones.</summary>
internal sealed class WavHeaderReader(Stream stream, string name)
{
    // Recorders write a dozen at most. The limit keeps a file of zeros from being walked eight bytes at a time.
    private const int MostChunks = 1000;

    // Writers to a pipe declare 2 GB or a little less. Past the samples, a music player may leave a short tag.
    private const uint LeastPlaceholder = 0x7FFF_0000, LongestTag = 4096;

    private readonly long _fileLength = stream.Length;
    private bool _bigEndian, _isUnfinished;
    private byte[]? _timeFields;

    public static bool IsContainer(string id) => id is "RIFF" or "RIFX" or "RF64" or "BW64";

    public WavHeader Read()
    {
        ReadSignature();
        WavFormat? format = null;
        (long Start, long Size)? data = null;
        ulong? longDataSize = null;
        for (int chunk = 0; format is null || data is null; chunk++)
        {
            if (chunk == MostChunks)
            {
                throw Refusal($"is damaged: its first {MostChunks} chunks do not hold a recording");
            }

            (string id, long size, long start) = (ReadId(), (long)ReadNumber(4), stream.Position);
            switch (id)
            {
                case "ds64":
                    stream.Position += 8;
                    longDataSize = ReadNumber(8);
                    break;
                case "fmt ":
                    format = ReadFormat(size);
                    break;
                case "data":
                    size = DataSize(size, longDataSize);
                    data = (start, size);
                    break;
                case "bext":
                    ReadTimeFields(size);
                    break;
            }

            stream.Position = Math.Min(start + size + (size & 1), _fileLength);
        }

        long frames = data.Value.Size / format.FrameBytes;
        return frames > 0
            ? new WavHeader(format, data.Value.Start, frames, FindStart(format.SampleRate), _isUnfinished)
            : throw Refusal("holds no samples");
    }

    /// <summary>Some recorders put the time after the samples. Damage out there costs only the time.</summary>
    private StartTime? FindStart(uint sampleRate)
    {
        for (int chunk = 0; _timeFields is null && chunk < MostChunks && stream.Position + 8 <= _fileLength; chunk++)
        {
            (string id, long size, long start) = (ReadId(), (long)ReadNumber(4), stream.Position);
            if (id == "bext")
            {
                ReadTimeFields(size);
            }

            stream.Position = Math.Min(start + size + (size & 1), _fileLength);
        }

        return _timeFields is null ? null : BroadcastTime.Parse(_timeFields, sampleRate);
    }

    private void ReadTimeFields(long size)
    {
        if (Math.Min(size, _fileLength - stream.Position) >= BroadcastTime.FieldsStart + BroadcastTime.FieldsLength)
        {
            stream.Position += BroadcastTime.FieldsStart;
            _timeFields = new byte[BroadcastTime.FieldsLength];
            Fill(_timeFields);
        }
    }

    private void ReadSignature()
    {
        if (_fileLength == 0)
        {
            throw Refusal("is empty");
        }

        stream.Position = 0;
        string container = _fileLength < 4 ? "" : ReadId();
        if (IsContainer(container))
        {
            _bigEndian = container == "RIFX";
            _ = ReadNumber(4); // The overall size, which many recorders get wrong.
            if (ReadId() == "WAVE")
            {
                return;
            }
        }

        throw Refusal("is not a WAV file. Export the recording as uncompressed WAV");
    }

    private WavFormat ReadFormat(long size)
    {
        if (size < 16)
        {
            throw Refusal($"is damaged: its format chunk has only {size} bytes");
        }

        (int tag, int channels, uint rate) = ((int)ReadNumber(2), (int)ReadNumber(2), (uint)ReadNumber(4));
        _ = ReadNumber(4); // Bytes a second, which follows from the rest.
        (int frameBytes, int bits) = ((int)ReadNumber(2), (int)ReadNumber(2));
        if (tag == WavFormat.ExtensibleTag && size >= 40)
        {
            stream.Position += 8; // The real tag leads the sub-format's GUID.
            tag = (int)ReadNumber(4);
        }

        if (tag is not (WavFormat.IntegerTag or WavFormat.FloatTag or WavFormat.ALawTag or WavFormat.MuLawTag))
        {
            throw Refusal($"is compressed (format 0x{tag:X4}). Export the recording as integer or float PCM");
        }

        // Samples are left-justified in their bytes, so 20 bits in three bytes read as 24.
        int sampleBytes = channels > 0 && frameBytes % channels == 0 ? frameBytes / channels : 0;
        bool readable = (tag, sampleBytes)
            is (WavFormat.FloatTag, 4 or 8) or (WavFormat.IntegerTag, >= 1 and <= 8) or (not WavFormat.FloatTag, 1);
        return readable && rate > 0 && bits > 0 && bits <= 8 * sampleBytes
            ? new WavFormat(channels, rate, sampleBytes, tag, _bigEndian)
            : throw Refusal(
                $"is damaged: it claims {channels} channels of {bits} bits in {frameBytes} bytes at {rate} Hz");
    }

    private long DataSize(long declared, ulong? longSize)
    {
        // All ones means "see ds64" or, from a writer that could not seek back, "to the end of the file".
        ulong present = (ulong)(_fileLength - stream.Position);
        ulong size = declared == uint.MaxValue ? longSize ?? present : (ulong)declared;

        // A recorder that is cut off leaves the size as it last wrote it: a placeholder, zero, or too small.
        _isUnfinished = size > present
            ? size is >= LeastPlaceholder and <= 1u << 31
            : present - size > LongestTag && !StartsChunk(stream.Position + (long)(size + (size & 1)));
        size = _isUnfinished ? present : size;
        return size <= present
            ? (long)size
            : throw Refusal($"is truncated: it holds {present} of its {size} bytes of samples. Copy it again");
    }

    private bool StartsChunk(long position)
    {
        stream.Position = position;
        (string id, ulong size) = (ReadId(), ReadNumber(4));
        return id.StartsWith("ID3", StringComparison.Ordinal)
            || (id.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is ' ' or '_')
                && size <= (ulong)(_fileLength - stream.Position));
    }

    private string ReadId() => Encoding.ASCII.GetString(Fill(stackalloc byte[4]));

    private ulong ReadNumber(int bytes) => SampleDecoder.Unsigned(Fill(stackalloc byte[bytes]), _bigEndian);

    private Span<byte> Fill(Span<byte> bytes) =>
        stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length
            ? bytes
            : throw Refusal("is truncated: it ends before its samples begin. Copy it again");

    private InputException Refusal(string cause) => new($"{name} {cause}.");
}
