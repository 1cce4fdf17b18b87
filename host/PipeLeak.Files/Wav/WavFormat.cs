namespace PipeLeak.Files.Wav;

/// <summary>How a WAV file lays out its samples. A frame is one sample of every channel.</summary>
internal sealed record WavFormat(int Channels, uint SampleRate, int SampleBytes, int Tag, bool IsBigEndian)
{
    public const ushort IntegerTag = 1, FloatTag = 3, ALawTag = 6, MuLawTag = 7, ExtensibleTag = 0xFFFE;

    public bool IsFloat => Tag == FloatTag;

    public int FrameBytes => Channels * SampleBytes;
}

/// <summary>A file's format, the byte at which its samples start, how many frames, and since when.</summary>
internal sealed record WavHeader(WavFormat Format, long DataStart, long Frames, StartTime? Start, bool IsUnfinished);
