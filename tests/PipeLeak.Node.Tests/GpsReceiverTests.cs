using System.Text;
using CsCheck;
using PipeLeak.Node.Board;
using PipeLeak.Node.Timing;
using PipeLeak.Protocol;
using PipeLeak.Simulation.Board;

namespace PipeLeak.Node.Tests;

public class GpsReceiverTests
{
    /// <summary>2025-01-01 00:00:00 UTC: Unix time 1,735,689,600, less 315,964,800, plus 18 leap seconds.</summary>
    private const long NewYear = 1_419_724_818;

    [Fact]
    public void DayOf_ForEveryDate_AgreesWithDateOnly()
    {
        var epoch = new DateOnly(1980, 1, 6);
        for (var date = new DateOnly(1980, 1, 1); date.Year < 2080; date = date.AddDays(1))
        {
            Assert.Equal(date.DayNumber - epoch.DayNumber, GpsCalendar.DayOf(date.Year % 100, date.Month, date.Day));
        }

        Assert.Equal(GpsCalendar.NoDate, GpsCalendar.DayOf(25, 2, 29));
    }

    [Fact]
    public void Push_AfterAnyJunk_ReadsTheNextSentence() => Gen.Byte.Array[0, 400].ForAll(
        junk => Assert.True(Parse([.. junk, .. Encoding.ASCII.GetBytes(Rmc("000001.00"))]) is [.., 1000]),
        count: 200);

    [Fact]
    public void Push_WithAnyBitFlipped_ReadsNoOtherTime()
    {
        byte[] sound = Encoding.ASCII.GetBytes(Rmc("123456.00"));
        for (int bit = 0; bit < 8 * sound.Length; bit++)
        {
            byte[] damaged = [.. sound];
            damaged[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.True(Parse(damaged) is [] or [45_296_000]);
        }
    }

    [Theory]
    [InlineData("GPRMC,000001,A,,,,,,,010125,,", 1000)]
    [InlineData("BDRMC,000001.250,A,,,,,,,010125,,,D,V", 1250)]
    [InlineData("GNRMC,235960.00,A,,,,,,,311216,,,A", 86_400_000)]
    [InlineData("GNRMC,120060.00,A,,,,,,,311216,,,A", null)]
    [InlineData("GPRMC,000001.00,A,,,,,,,2208-1,,,A", null)]
    [InlineData("GPRMC,000001.00,A,,,,,,,010125,,,E", null)]
    [InlineData("PGRMC,000001.00,A,,,,,,,010125,,,A", null)]
    [InlineData("GPRMC,,V,,,,,,,,,,N", null)]
    public void Push_GivesATimeOnlyForASoundFix(string body, int? millisecond) => Assert.Equal(
        millisecond is { } time ? [time] : [], Parse(Encoding.ASCII.GetBytes(VirtualGps.Framed(body))));

    [Fact]
    public void WaitForSecond_OverALeapSecondAndMidnight_CountsOn() => Assert.Equal(
        [NewYear - 1, NewYear, NewYear + 1, NewYear + 2],
        Name(
            4,
            Rmc("235958.00", "311224") + Leap("18"),
            Rmc("235959.00", "311224") + Leap("18"),
            Rmc("235960.00", "311224") + Leap("19"),
            Rmc("000000.00") + Leap("19"),
            Rmc("000001.00")));

    [Fact]
    public void WaitForSecond_WithAStaleLeapCount_GivesGpsTimeBeforeAndAfterItIsMended() => Assert.Equal(
        [NewYear + 1, NewYear + 3],
        Name(2, Rmc("000003") + Leap("15D"), Rmc("000004") + Leap("15D"), Rmc("000002") + Leap("18"), Rmc("000003")));

    [Fact]
    public void WaitForSecond_WhenTheDateIs1024WeeksEarly_MendsIt() =>
        Assert.Equal([NewYear + 1], Name(1, Rmc("000000", "180505") + Leap("18"), Rmc("000001", "180505")));

    [Fact]
    public void WaitForSecond_AtTwoSentencesASecond_NamesOnlyThePulses() =>
        Assert.Equal([NewYear + 1], Name(1, Rmc("000000.0") + Leap("18"), Rmc("000000.5"), Rmc("000000.99")));

    [Fact]
    public void WaitForSecond_WhenTheSecondIsInDoubt_SaysWhy()
    {
        Assert.Equal(TimeFault.ReceiverSilent, FaultOf());
        Assert.Equal(TimeFault.ReceiverSilent, FaultOf(new string('x', 10_000), Rmc("000001")));
        Assert.Equal(TimeFault.NoFix, FaultOf(VirtualGps.Framed("GPRMC,,V,,,,,,,,,,N")));
        Assert.Equal(TimeFault.LeapCountUnknown, FaultOf(Rmc("000001"), Rmc("000002")));
        Assert.Equal(TimeFault.BetweenPulses, FaultOf(Rmc("000001.438"), Rmc("000002.438")));
        Assert.Equal(TimeFault.TimeJumped, FaultOf(Rmc("000001"), Rmc("000005"), Rmc("000003")));
        Assert.Equal(TimeFault.LineFull, FaultOf(Rmc("000001") + Leap("18") + new string('x', 850), Rmc("000002")));
    }

    private static string Rmc(string time, string date = "010125") =>
        VirtualGps.Framed($"GNRMC,{time},A,5128.674,N,00000.090,W,0.0,,{date},,,A");

    private static string Leap(string count) => VirtualGps.Framed($"PUBX,04,,,0.00,0,{count},0,0.000,21,");

    private static int[] Parse(byte[] bytes)
    {
        var parser = new NmeaParser();
        return [.. bytes.Where(next => parser.Push(next) == Sentence.Time && parser.HasFix)
            .Select(_ => parser.Millisecond)];
    }

    private static long[] Name(int count, params string[] seconds)
    {
        var receiver = new GpsReceiver(new Script(seconds));
        return [.. Enumerable.Range(0, count)
            .Select(_ => receiver.WaitForSecond(out bool hasFix) is var second && hasFix ? second : -1)];
    }

    private static TimeFault FaultOf(params string[] seconds)
    {
        var receiver = new GpsReceiver(new Script(seconds));
        receiver.WaitForSecond(out bool hasFix);
        Assert.False(hasFix);
        return receiver.Fault;
    }

    /// <summary>Sends each second's text a few bytes at a time, once the reader waits for it.</summary>
    private sealed class Script(string[] seconds) : IGpsPort
    {
        private string _unread = "";
        private int _next;

        public int Read(byte[] buffer, int timeoutMilliseconds)
        {
            if (_unread.Length == 0 && timeoutMilliseconds > 0 && _next < seconds.Length)
            {
                _unread = seconds[_next++];
            }

            int count = Encoding.ASCII.GetBytes(_unread.AsSpan(0, Math.Min(7, _unread.Length)), buffer);
            _unread = _unread[count..];
            return count;
        }

        public void Write(byte[] bytes) => Assert.All(
            Encoding.ASCII.GetString(bytes).Split("\r\n", StringSplitOptions.RemoveEmptyEntries),
            line => Assert.Equal(VirtualGps.Framed(line[1..^3]), line + "\r\n"));
    }
}
