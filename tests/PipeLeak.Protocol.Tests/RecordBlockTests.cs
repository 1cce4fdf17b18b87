using CsCheck;

namespace PipeLeak.Protocol.Tests;

public class RecordBlockTests
{
    [Fact]
    public void Decode_ReturnsEveryField()
    {
        RecordBlock sent = Block(), read = RecordBlock.Decode(sent.Encode(), out _)!;

        Assert.Equivalent(sent, read, strict: true);
        Assert.Equivalent(sent.Header.Format, read.Header.Format, strict: true);
        Assert.Equal(sent.Pulses, read.Pulses);
        Assert.Equal(sent.Runs, read.Runs);
    }

    [Fact]
    public void Decode_RefusesEveryTruncation()
    {
        byte[] message = Block().Encode();
        for (int length = 0; length < message.Length; length++)
        {
            Assert.Null(RecordBlock.Decode(message[..length], out Refusal refusal));
            Assert.Equal(Refusal.Truncated, refusal);
        }
    }

    [Fact]
    public void Decode_OfMutationsUnderAGoodChecksum_RefusesOrReadsThemExactly()
    {
        byte[] original = Block().Encode();
        int end = original.Length - Envelope.ChecksumSize;
        var seen = new HashSet<Refusal>();
        var random = new PCG(1, 2026);
        Gen<(int At, byte Value)[]> mutations = Gen.Select(Gen.Int[0, end - 1], Gen.Byte).Array[1, 3];
        for (int trial = 0; trial < 100_000; trial++)
        {
            byte[] message = [.. original];
            Array.ForEach(mutations.Generate(random, null, out _), change => message[change.At] = change.Value);
            BitConverter.GetBytes(Envelope.Checksum(message, end)).CopyTo(message, end);

            RecordBlock? block = RecordBlock.Decode(message, out Refusal refusal);
            Assert.Equal(refusal == Refusal.None, block is not null);
            Assert.True(block is null || block.Encode().AsSpan().SequenceEqual(message));
            seen.Add(refusal);
        }

        // The causes after BadPulses belong to other messages.
        Assert.Equal([Refusal.BadChecksum], Enum.GetValues<Refusal>().Where(r => r <= Refusal.BadPulses).Except(seen));
    }

    [Theory]
    [InlineData(1.5f, -0.4f)] // A pole at 1.15.
    [InlineData(0f, -1f)]
    [InlineData(float.NaN, 0f)]
    public void Encode_RefusesAnUnstablePredictor(float first, float second)
    {
        RecordBlock block = Block([first, second]);
        Assert.Contains("BadFilter", Assert.Throws<InvalidOperationException>(() => block.Encode()).Message);
    }

    [Fact]
    public void Encode_RefusesMoreThan8192Bytes()
    {
        RecordBlock block = Block(runCount: 250);
        Assert.Contains("TooLong", Assert.Throws<InvalidOperationException>(() => block.Encode()).Message);
    }

    private static RecordBlock Block(float[]? predictor = null, int runCount = 2)
    {
        var header = new RecordHeader(
            "elm-4",
            new SurveyCommand(1_400_000_000, 30, new Band(100, 1500)),
            new RecordTiming(LockStates.Locked, 1.25e-6, [new Gap(7, 256)]),
            new SampleFormat(16000, 8, 4, 1900, [1, -2, 1, -1.9f, 0.91f], predictor ?? [1.5f, -0.6f]));
        byte[] runs = [.. Enumerable.Range(0, runCount * SampleFormat.RunSize(4)).Select(i => (byte)i)];
        return new RecordBlock(header, 3, 12, [new Pulse(8, 32256.25), new Pulse(9, 36256.5)], runs);
    }
}
