using CsCheck;
using PipeLeak.Files.Wav;
using PipeLeak.Pipes;

namespace PipeLeak.Files.Tests;

public class WavFileTests
{
    private static readonly WavBytes Stereo16 = new("RIFF", 16, false, 2);

    public static MatrixTheoryData<string, (int, bool), int> Layouts => new(
        ["RIFF", "RIFX", "RF64"],
        [(8, false), (16, false), (24, false), (32, false), (64, false), (32, true), (64, true)],
        [1, 2, 3]);

    [Theory]
    [MemberData(nameof(Layouts), DisableDiscoveryEnumeration = true)]
    public void Read_EveryLayoutGivesItsSamples(string container, (int Bits, bool IsFloat) sample, int channels)
    {
        var random = new Random(1);
        double steps = Math.ScaleB(1, Math.Min(sample.Bits, 24) - 1);
        double[] values =
            [.. Enumerable.Range(0, 101 * channels).Select(_ => random.Next(-(int)steps, (int)steps) / steps)];
        var layout = new WavBytes(container, sample.Bits, sample.IsFloat, channels, Extensible: channels == 3);

        using WavFile file = Open(layout.Holding(values));

        Assert.Equal(channels, file.Channels.Count);
        foreach ((int index, Signal channel) in file.Channels.Index())
        {
            Assert.Equal(WavBytes.Rate, channel.SampleRate);
            Assert.Equal(values.Chunk(channels).Select(frame => (float)frame[index]).Skip(3), From(3, channel));
        }
    }

    [Fact]
    public void Write_LongSignalsComeBackExactly()
    {
        float[] a = [.. Enumerable.Range(0, 50_001).Select(i => i * 0.1f)], b = [.. a.Select(x => -1 - x)];
        var stream = new MemoryStream();
        WavWriter.Write(stream, Signal.FromSamples(a, 44100), Signal.FromSamples(b, 44100));

        using WavFile file = WavFile.Open(stream, "pair.wav");

        Assert.Equal(44100, file.Channels[0].SampleRate);
        Assert.Equal(a, From(0, file.Channels[0]));
        Assert.Equal(b, From(0, file.Channels[1]));
    }

    [Fact]
    public void Open_CutBeforeTheLastSampleIsRefusedByName()
    {
        const int TrailingChunk = 48;
        byte[] whole = Stereo16.Holding(new double[20]);
        for (int length = 4; length < whole.Length - TrailingChunk; length++)
        {
            Assert.StartsWith(
                "pair.wav is truncated",
                Assert.Throws<InputException>(() => Open(whole[..length])).Message);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(400)]
    [InlineData(0x7FFF_F000)]
    public void Open_SizeNeverWritten_ReadsToTheEnd(int declared)
    {
        const int TrailingChunk = 48;
        byte[] bytes = Stereo16.Holding(Enumerable.Repeat(0.25, 2 * 3000))[..^TrailingChunk];
        BitConverter.GetBytes(declared).CopyTo(bytes, bytes.AsSpan().IndexOf("data"u8) + 4);

        using WavFile file = Open(bytes);

        Assert.Equal((3000, true), (file.Channels[0].Length, file.IsUnfinished));
    }

    [Fact]
    public void Open_LongChunkAfterTheSamples_IsNotSound()
    {
        byte[] bytes = Stereo16.Holding(new double[20])[..^48];

        using WavFile file = Open([.. bytes, .. "iXML"u8, .. BitConverter.GetBytes(9000), .. new byte[9000]]);

        Assert.Equal((10, false), (file.Channels[0].Length, file.IsUnfinished));
    }

    [Fact]
    public void Open_NoSamplesIsRefused() =>
        Assert.Contains("no samples", Assert.Throws<InputException>(() => Open(Stereo16.Holding([]))).Message);

    // The ends and the middle of G.711's tables, scaled to 16 bits.
    [Theory]
    [InlineData(7, new[] { 0x00, 0x80, 0xFF, 0xFE, 0xEF }, new[] { -32124, 32124, 0, 8, 132 })]
    [InlineData(6, new[] { 0x2A, 0xAA, 0xD5, 0x55, 0xC5 }, new[] { -32256, 32256, 8, -8, 264 })]
    public void Read_CompandedGivesTheStandardsValues(byte tag, int[] codes, int[] values)
    {
        byte[] bytes = new WavBytes("RIFF", 8, false, 1).Holding(codes.Select(code => (code - 128) / 128.0));
        bytes[bytes.AsSpan().IndexOf("fmt "u8) + 8] = tag;
        using WavFile file = Open(bytes);

        Assert.Equal(values.Select(value => value / 32768f), From(0, file.Channels[0]));
    }

    [Fact]
    public void Open_CompressedIsRefused()
    {
        byte[] bytes = Stereo16.Holding(new double[20]);
        bytes[bytes.AsSpan().IndexOf("fmt "u8) + 8] = 2; // ADPCM
        Assert.Contains("compressed", Assert.Throws<InputException>(() => Open(bytes)).Message);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.NegativeInfinity)]
    public void Read_NonFiniteSampleIsRefusedWithItsPlace(double bad)
    {
        double[] values = new double[2 * WavBytes.Rate];
        values[WavBytes.Rate + 1] = bad;
        using WavFile file = Open(new WavBytes("RIFF", 32, true, 2).Holding(values));

        Assert.Contains("channel 2 at 0.500 s", Assert.Throws<InputException>(() => From(0, file.Channels[1])).Message);
    }

    [Fact]
    public void Open_DamagedHeaderIsReadOrRefusedButNeverCrashes() =>
        Gen.Select(Gen.Int[0, 110], Gen.Byte).Array[1, 4].ForAll(
            damage =>
            {
                byte[] bytes = new WavBytes("RF64", 16, false, 2, Extensible: true).Holding(new double[200]);
                Array.ForEach(damage, hit => bytes[hit.Item1] = hit.Item2);
                Exception? failure = Record.Exception(() => From(0, Open(bytes).Channels[^1]));
                Assert.True(failure is null or InputException, failure?.ToString());
            },
            count: 2000);

    private static WavFile Open(byte[] bytes) => WavFile.Open(new MemoryStream(bytes), "pair.wav");

    private static float[] From(int start, Signal signal)
    {
        float[] samples = new float[signal.Length - start];
        signal.Read(start, samples);
        return samples;
    }
}
