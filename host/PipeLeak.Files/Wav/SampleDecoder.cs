using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PipeLeak.Files.Wav;

/// <summary>Picks one channel out of interleaved frames. Integers are scaled so that full scale is ±1.</summary>
internal static class SampleDecoder
{
    private const float Int16Step = 1f / 32768;

    public static void Decode(WavFormat format, int channel, ReadOnlySpan<byte> frames, Span<float> samples)
    {
        int done = format.IsBigEndian || !BitConverter.IsLittleEndian ? 0 : format switch
        {
            { IsFloat: false, SampleBytes: 2, Channels: 1 } => MonoInt16(frames, samples),
            { IsFloat: false, SampleBytes: 2, Channels: 2 } => StereoInt16(channel, frames, samples),
            { IsFloat: true, SampleBytes: 4, Channels: 1 } => MonoFloat(frames, samples),
            { IsFloat: true, SampleBytes: 4, Channels: 2 } => StereoFloat(channel, frames, samples),
            _ => 0,
        };

        int size = format.SampleBytes, stride = format.FrameBytes;
        for (int i = done; i < samples.Length; i++)
        {
            ulong bits = Unsigned(frames.Slice(i * stride + channel * size, size), format.IsBigEndian);
            samples[i] = (format.Tag, size) switch
            {
                (WavFormat.FloatTag, 4) => BitConverter.UInt32BitsToSingle((uint)bits),
                (WavFormat.FloatTag, _) => (float)BitConverter.UInt64BitsToDouble(bits),
                (WavFormat.MuLawTag, _) => Companding.MuLaw((byte)bits),
                (WavFormat.ALawTag, _) => Companding.ALaw((byte)bits),
                (_, 1) => ((int)bits - 128) / 128f, // Only 8-bit samples are unsigned.
                _ => (long)(bits << (64 - 8 * size)) / -(float)long.MinValue,
            };
        }
    }

    /// <summary>The number that one to eight bytes spell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Unsigned(ReadOnlySpan<byte> bytes, bool bigEndian)
    {
        ulong value = 0;
        for (int i = 0; i < bytes.Length; i++)
        {
            value = value << 8 | bytes[bigEndian ? i : bytes.Length - 1 - i];
        }

        return value;
    }

    // Each fast path returns how many samples it decoded, and leaves what does not fill a vector.

    private static int MonoInt16(ReadOnlySpan<byte> frames, Span<float> samples)
    {
        ReadOnlySpan<Vector<short>> source = MemoryMarshal.Cast<byte, Vector<short>>(frames);
        Span<Vector<float>> target = MemoryMarshal.Cast<float, Vector<float>>(samples);
        for (int i = 0; i < source.Length; i++)
        {
            Vector.Widen(source[i], out Vector<int> first, out Vector<int> second);
            target[2 * i] = Vector.ConvertToSingle(first) * Int16Step;
            target[2 * i + 1] = Vector.ConvertToSingle(second) * Int16Step;
        }

        return source.Length * Vector<short>.Count;
    }

    private static int StereoInt16(int channel, ReadOnlySpan<byte> frames, Span<float> samples)
    {
        ReadOnlySpan<Vector<int>> source = MemoryMarshal.Cast<byte, Vector<int>>(frames);
        Span<Vector<float>> target = MemoryMarshal.Cast<float, Vector<float>>(samples);
        int toUpperHalf = channel == 0 ? 16 : 0;
        for (int i = 0; i < source.Length; i++)
        {
            target[i] = Vector.ConvertToSingle(source[i] << toUpperHalf >> 16) * Int16Step;
        }

        return source.Length * Vector<int>.Count;
    }

    private static int MonoFloat(ReadOnlySpan<byte> frames, Span<float> samples)
    {
        frames.CopyTo(MemoryMarshal.AsBytes(samples));
        return samples.Length;
    }

    private static int StereoFloat(int channel, ReadOnlySpan<byte> frames, Span<float> samples)
    {
        ReadOnlySpan<Vector<ulong>> source = MemoryMarshal.Cast<byte, Vector<ulong>>(frames);
        Span<Vector<uint>> target = MemoryMarshal.Cast<float, Vector<uint>>(samples);
        int toLowerHalf = 32 * channel;
        for (int i = 0; i < target.Length; i++)
        {
            target[i] = Vector.Narrow(source[2 * i] >>> toLowerHalf, source[2 * i + 1] >>> toLowerHalf);
        }

        return target.Length * Vector<uint>.Count;
    }
}
