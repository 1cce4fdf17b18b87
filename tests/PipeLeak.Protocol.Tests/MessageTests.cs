namespace PipeLeak.Protocol.Tests;

public class MessageTests
{
    /// <summary>Made from docs/protocol.md with Python's struct and zlib.</summary>
    private const string Example = "504C01011400004E72531E000F00C01231D78F57";

    [Fact]
    public void Encode_MatchesTheDocumentedSurvey() =>
        Assert.Equal(Example, Convert.ToHexString(new SurveyCommand(1_400_000_000, 30, Band.Wide).Encode()));

    [Fact]
    public void Decode_ReadsTheDocumentedSurvey()
    {
        SurveyCommand survey = SurveyCommand.Decode(Convert.FromHexString(Example), out _)!;
        Assert.Equal((1_400_000_000, 30, new Band(15, 4800)), (survey.StartSecond, survey.Duration, survey.Band));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(uint.MaxValue)]
    public void Decode_ReadsAConfirmation(long second) =>
        Assert.Equal(second, RecordStored.Decode(new RecordStored(second).Encode(), out _)!.StartSecond);

    [Theory]
    [InlineData(-1, 30, 20, 400, Refusal.BadTime)]
    [InlineData(1L << 32, 30, 20, 400, Refusal.BadTime)]
    [InlineData(1, 0, 20, 400, Refusal.BadTime)]
    [InlineData(1, 46, 20, 400, Refusal.BadTime)]
    [InlineData(1, 30, 9, 400, Refusal.BadBand)]
    [InlineData(1, 30, 400, 400, Refusal.BadBand)]
    [InlineData(1, 30, 20, 4801, Refusal.BadBand)]
    public void Encode_NamesAFieldOutOfRange(long start, int duration, int low, int high, Refusal cause)
    {
        var survey = new SurveyCommand(start, duration, new Band(low, high));
        Assert.Contains(cause.ToString(), Assert.Throws<InvalidOperationException>(survey.Encode).Message);
    }

    [Theory]
    [InlineData(11, 0, 0, "BadTime")]
    [InlineData(3, 10, 1000, "BadTime")]
    [InlineData(4, 10, 0, "BadTrigger")]
    public void Encode_OfACaptureOutOfRange_NamesTheCause(int duration, int watch, int trigger, string cause)
    {
        var command = new PressureCommand(0, duration, watch, trigger);
        Assert.Contains(cause, Assert.Throws<InvalidOperationException>(command.Encode).Message);
    }

    [Theory]
    [InlineData(0, Refusal.NotPipeLeak)]
    [InlineData(2, Refusal.UnknownVersion)]
    [InlineData(3, Refusal.BadChecksum)]
    [InlineData(4, Refusal.Truncated)]
    [InlineData(8, Refusal.BadChecksum)]
    [InlineData(19, Refusal.BadChecksum)]
    public void Decode_NamesTheCauseOfAChangedByte(int at, Refusal cause)
    {
        byte[] message = Convert.FromHexString(Example);
        message[at]++;
        Assert.Null(SurveyCommand.Decode(message, out Refusal refusal));
        Assert.Equal(cause, refusal);
    }

    [Fact]
    public void Decode_RefusesAnotherKind()
    {
        Assert.Null(RecordStored.Decode(Convert.FromHexString(Example), out Refusal refusal));
        Assert.Equal(Refusal.WrongKind, refusal);
    }

    [Fact]
    public void Decode_RefusesTrailingBytes()
    {
        Assert.Null(SurveyCommand.Decode(Convert.FromHexString(Example + "00"), out Refusal refusal));
        Assert.Equal(Refusal.TooLong, refusal);
    }
}
