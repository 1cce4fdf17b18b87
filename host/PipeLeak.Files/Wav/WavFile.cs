using System.Buffers;
using System.Numerics.Tensors;
using System.Text;
using PipeLeak.Pipes;

namespace PipeLeak.Files.Wav;

/// <summary>An open WAV file. Its channels are read on demand, from any thread, until it is disposed.</summary>
internal sealed class WavFile : IDisposable
{
    // Small enough to stay in the cache between reading and decoding, and larger than any frame.
    private const int PieceBytes = 1 << 17;

    private readonly Stream _stream;
    private readonly string _name;
    private readonly WavHeader _header;
    private readonly Lock _position = new();

    private WavFile(Stream stream, string name)
    {
        _stream = stream.CanSeek ? stream : throw new InputException($"{name} is a stream. Save it to a file first.");
        _header = new WavHeaderReader(stream, name).Read();
        _name = name;
        Channels = [.. Enumerable.Range(0, _header.Format.Channels).Select(index => new Channel(this, index))];
    }

    /// <summary>Null unless it is a Broadcast WAV file.</summary>
    public StartTime? Start => _header.Start;

    /// <summary>Whether its header does not give its true length, so that it was read to its end.</summary>
    public bool IsUnfinished => _header.IsUnfinished;

    /// <summary>Reading one throws <see cref="InputException"/> where a sample is NaN or infinite.</summary>
    public IReadOnlyList<Signal> Channels { get; }

    /// <summary>Whether a stream starts as WAV does. It is left at its start.</summary>
    public static bool Marks(Stream stream)
    {
        Span<byte> id = stackalloc byte[4];
        stream.ReadAtLeast(id, id.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        return WavHeaderReader.IsContainer(Encoding.ASCII.GetString(id));
    }

    /// <summary>Takes ownership of a seekable stream, even if it is refused.</summary>
    /// <exception cref="InputException">The stream is damaged or not PCM WAV.</exception>
    public static WavFile Open(Stream stream, string name)
    {
        try
        {
            return new WavFile(stream, name);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public void Dispose() => _stream.Dispose();

    private void Read(int channel, long start, Span<float> samples)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(start);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(start, _header.Frames - samples.Length);
        WavFormat format = _header.Format;
        byte[] buffer = ArrayPool<byte>.Shared.Rent(PieceBytes);
        while (!samples.IsEmpty)
        {
            Span<float> piece = samples[..Math.Min(samples.Length, PieceBytes / format.FrameBytes)];
            Span<byte> frames = buffer.AsSpan(0, piece.Length * format.FrameBytes);
            ReadFrames(start, frames);
            SampleDecoder.Decode(format, channel, frames, piece);
            if (format.IsFloat && !TensorPrimitives.IsFiniteAll<float>(piece))
            {
                throw NotFinite(channel, start, piece);
            }

            start += piece.Length;
            samples = samples[piece.Length..];
        }

        ArrayPool<byte>.Shared.Return(buffer);
    }

    private void ReadFrames(long first, Span<byte> frames)
    {
        lock (_position)
        {
            _stream.Position = _header.DataStart + first * _header.Format.FrameBytes;
            if (_stream.ReadAtLeast(frames, frames.Length, throwOnEndOfStream: false) < frames.Length)
            {
                throw new InputException($"{_name} was truncated while it was being read.");
            }
        }
    }

    private InputException NotFinite(int channel, long start, Span<float> piece)
    {
        int index = Array.FindIndex(piece.ToArray(), sample => !float.IsFinite(sample));
        double seconds = (double)(start + index) / _header.Format.SampleRate;
        return new InputException(
            $"{_name} holds a sample that is not a finite number ({piece[index]}) " +
            $"in channel {channel + 1} at {seconds:F3} s. Export the recording again.");
    }

    private sealed class Channel(WavFile file, int index) : Signal(file._header.Format.SampleRate, file._header.Frames)
    {
        public override void Read(long start, Span<float> destination) => file.Read(index, start, destination);
    }
}
