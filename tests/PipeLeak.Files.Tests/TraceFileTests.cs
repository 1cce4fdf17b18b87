using PipeLeak.Files.Tables;
using PipeLeak.Hydraulics.Shots;
using PipeLeak.Pipes;

namespace PipeLeak.Files.Tests;

public sealed class TraceFileTests
{
    [Theory]
    [InlineData("time_s,head_m\n1,0\n1.5,10\n", 10)]
    [InlineData("Head [ft];note;Time (ms)\n0;a;1000\n\n10;b;1500\n", 3.048)]
    [InlineData("t,pressure (barg)\n1,0\n1.5,1\n", 10.21)]
    [InlineData("t,압력(kgf/㎠)\n1,0\n1.5,1\n", 10.015)]
    [InlineData("# bench\nt,pressure_bar\n1,0\n1.5,1\n", 10.21)]
    public void From_ConvertsTheHeadingsUnits(string text, double head)
    {
        ShotTrace trace = Read(text);

        Assert.Equal((1, 2), (trace.Start, trace.SampleRate));
        Assert.Equal(head, trace.Heads[1], 0.005);
    }

    [Theory]
    [InlineData("", "a line of headings")]
    [InlineData("time,flow\n0,1\n1,1\n", "named head")]
    [InlineData("time,pressure\n0,1\n1,1\n", "one of these units")]
    [InlineData("time,head\n0,1\n1,NaN\n", "line 3")]
    [InlineData("time,head\n1,1\n0,1\n", "must increase")]
    [InlineData("time,head\n0,1\n1,1\n2,1\n9,1\n10,1\n", "line 5")]
    public void From_BadTable_NamesTheCause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(text)).Message);

    [Fact]
    public void From_TimesRoundedCoarserThanTheRate_GiveTheRateButNoGap()
    {
        string[] rows = [.. Enumerable.Range(0, 8000).Select(row => $"{row / 4000.0:F3},1\n")];
        string gapped = string.Concat([.. rows[..100], .. rows[112..]]);

        Assert.Equal(4000, Read($"t,h\n{string.Concat(rows)}").SampleRate, 2.0);
        Assert.Contains(
            "evenly spaced, but see line 102",
            Assert.Throws<InputException>(() => Read($"t,h\n{gapped}")).Message);
    }

    private static ShotTrace Read(string text) => TraceFile.From(TableText.Read(text));
}
