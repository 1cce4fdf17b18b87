namespace PipeLeak.Files.Wav;

/// <summary>How a WAV file lays out its samples. A frame is one sample of every channel.</summary>
internal sealed record WavFormat(int Channels, uint SampleRate, int SampleBytes, bool IsFloat, bool IsBigEndian)
{
    public const ushort IntegerTag = 1, FloatTag = 3, ExtensibleTag = 0xFFFE;

    public int FrameBytes => Channels * SampleBytes;
}

/// <summary>A file's format, the byte at which its samples start, and how many frames there are.</summary>
internal sealed record WavHeader(WavFormat Format, long DataStart, long Frames);
