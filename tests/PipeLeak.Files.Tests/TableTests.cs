using System.Globalization;
using CsCheck;
using PipeLeak.Files.Tables;
using PipeLeak.Hydraulics.Shots;
using PipeLeak.Pipes;
using static PipeLeak.Files.Tests.TableText;

namespace PipeLeak.Files.Tests;

public sealed class TableTests
{
    [Theory]
    [InlineData("time;head\r\n0;-1,5\r\n0,5;1.234,5\r\n")]
    [InlineData("sep=|\ntime|head\n0|-1.5\n0.5|1,234.5")]
    [InlineData("TIME\tHEAD\n0\t\u22121,5\u00A0\n0,5\t1\u202F234,5")]
    [InlineData("  Time (s)   Head (m)\n  0   -1.5\n  0.5   1234.5")]
    [InlineData("time,head,a,b\ns,m,-,-\n0,-1.5,1,1\n0.5,1234.5,1,1")]
    [InlineData("time head\n0 -1.5\n0.5 1234.5")]
    [InlineData("Shot 4, bench\nRate,2\n2024-01-02\n,\ntime,head\nms,m\n0,-1.5\n\n500,1234.5\nMean,616\nEnd")]
    [InlineData("time,head\n\"0,0\",\"-1,5\"\n\"0,5\",\"1234,5\"")]
    [InlineData("Model,2024\nVertical Scale,0.1,0.1\nTIME,HEAD,CH2\n0,-1.5,1\n0.5,1234.5,1")]
    [InlineData("Samples\t2\t2\n***End_of_Header***\nX_Value\tHead\tComment\n0\t-1.5\n0.5\t1234.5")]
    [InlineData("TOA5,CR6,1234\nTIMESTAMP,RECORD,Head\nTS,RN,m\n,,Smp\n2026-03-01 02:00:00,0,-1.5\n"
        + "2026-03-01 02:00:00.5,1,1234.5")]
    [InlineData("# bench\n# time_s,head_m\n0,-1.5\n0.5,1234.5")]
    [InlineData("Time,Head,T\nmsec,m,°C\n0,-1.5,20\n500,1234.5,20")]
    [InlineData("Zeit [s];Druck [mH₂O];note\n0;-1,5;\"two\nlines\"\n0,5;1234,5")]
    [InlineData("time,head\n0,-1.5\n0.5,1234.5", "utf-16")]
    [InlineData("time,head\n0,-1.5\n0.5,1234.5", "utf-16BE")]
    [InlineData("시간(초),수두(m)\n0,-1.5\n0.5,1234.5", "cp949")]
    [InlineData("time (µs),head\n0,-1.5\n500000,1234.5", "cp1252")]
    public void Read_AnyDialect_GivesTheCleanResult(string text, string encoding = "utf-8")
    {
        ShotTrace trace = TraceFile.From(Read(InputText.Named(encoding).GetBytes(text)));

        Assert.Equal((2, -1.5, 1234.5), (trace.SampleRate, trace.Heads[0], trace.Heads[1]));
    }

    [Theory]
    [InlineData("2024-03-31T01:59:30+01:00", "2024-03-31T03:00:30+02:00")]
    [InlineData("31.01.2024 23:59", "01.02.2024 00:00")]
    [InlineData("1/31/2024 11:59:00 PM", "2/1/2024 12:00:00 AM")]
    [InlineData("01/02/2024 10:00", "01/02/2024 10:01")]
    [InlineData("2024. 1. 2. 오전 11:59:00", "2024년 1월 2일 오후 12시 00분")]
    [InlineData("2-Jan-24 10:00", "2-Jan-24 10:01")]
    [InlineData("30-Sept-2026 23:59", "01-Okt-2026 00:00")]
    [InlineData("26-03-14 23:59", "26-03-15 00:00")]
    [InlineData("14/03/26 23:59", "15/03/26 00:00")]
    [InlineData("01/02/2024 23:59", "01/03/2024 00:00")]
    [InlineData("20260314235930", "20260315T000030")]
    [InlineData("2024-03-31 01:59:30 CET", "2024-03-31 03:00:30 CEST")]
    [InlineData("23:59:30", "00:00:30")]
    public void Seconds_Dates_CountFromTheFirst(string first, string second) =>
        Assert.Equal([0, 60], TimeAxis.Seconds(Read($"time,head\n{first},1\n{second},2")));

    [Theory]
    [InlineData("time;head\n0;1.234\n1;1.235", "'1.234' on line 2", "--decimal")]
    [InlineData("time,head\n01/02/2024,1\n02/02/2024,1", "'02/02/2024' on line 3", "--dates")]
    [InlineData("time,head\n45000.25,1\n45000.5,1", "'45000.25' on line 2", "--time-unit")]
    [InlineData("head\n1\n2", "named time", "--rate")]
    [InlineData("time,head\n0,1\nbroken\n2,1", "line 3", "broken")]
    [InlineData("time,head\n#DIV/0!,1\n1,1\n2,1", "line 2", "#DIV/0!")]
    [InlineData("time,head\n10:00,1\n10:01,1\n10:02*,1", "line 4", "10:02*")]
    [InlineData("time,head,note\n0,1,\n1,1,\"open\n2,1,\n3,1,", "line 3", "quote")]
    [InlineData("time,pressure (1000 Pa)\n0,1\n1,1", "1000 Pa", "no multiplier")]
    [InlineData("time,head\n0,oops\n1,1\n2,1", "line 2", "oops")]
    [InlineData("time,head\n0,0,1,5\n0,5,1,6", "line 2", "4 cells")]
    public void Read_AmbiguousOrBroken_NamesThePlaceAndTheCause(string text, string place, string cause)
    {
        string message = Assert.Throws<InputException>(() => TraceFile.From(Read(text))).Message;

        Assert.Contains(place, message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData("date,time,head\n20260314,235900,1\n20260315,0,2")]
    [InlineData("Datum;Uhrzeit;head\n14.03.2026;23:59;1\n15.03.2026;00:00;2")]
    [InlineData("Time (local),Time (UTC),head\n01:59,00:59,1\n03:00,01:00,2")]
    public void Seconds_TwoColumnsOfTime_GiveOneAxis(string text) =>
        Assert.Equal([0, 60], TimeAxis.Seconds(Read(text)));

    [Fact]
    public void Read_WithAFormat_SettlesWhatIsOpen()
    {
        Assert.Equal([0, 1234], TimeAxis.Seconds(Read("t;h\n0;1\n1.234;1", new() { DecimalComma = true })));
        Assert.Equal(
            [0, 86400], TimeAxis.Seconds(Read("t,h\n1/2/2024,1\n2/2/2024,1", new() { Dates = DateOrder.DayFirst })));
        Assert.Equal([0, 21600], TimeAxis.Seconds(Read("t,h\n45000.25,1\n45000.5,1", new() { TimeUnit = 86400 })));
    }

    [Fact]
    public void Read_AmbiguousUpload_AsksForAFieldAndNoFlag()
    {
        TableFormat upload = new TableSettings().ToFormat(Prompt.Field);
        Table table = Read("time,head\n45000.25,1\n45000.5,1", upload);

        Assert.EndsWith(
            "Give 'timeUnit' as s, ms or excel.", Assert.Throws<InputException>(() => TraceFile.From(table)).Message);
    }

    [Theory]
    [InlineData("time;head\n0;23.512\n1;1.250", 1.25)]
    [InlineData("time\thead\n0\t23,512\n1\t1,250", 1.25)]
    [InlineData("time;head_mm\n0;23.512\n1;1.250.000", 1250)]
    public void Read_ThousandsThatNoPipeShows_AreAFraction(string text, double head) =>
        Assert.Equal(head, TraceFile.From(Read(text)).Heads[1], 1e-9);

    [Fact]
    public void Read_GroupedBesideUngrouped_AreThousands() =>
        Assert.Equal([960, 1020], TimeAxis.Seconds(Read("time;head\n960;1\n1.020;1")));

    [Fact]
    public void Read_RandomDialect_GivesTheCleanResult()
    {
        Gen<double[]> heads = Gen.Int[-9_999_999, 9_999_999].Select(x => x / 1e4).Array[2, 20];
        Gen<string> separators = Gen.OneOfConst(",", ";", "\t", "|");
        Gen<string> numbers = Gen.OneOfConst("0.####", "0.0000", "#,0.0000", "0.0######E+0");
        Gen<string> encodings = Gen.OneOfConst("utf-8", "utf-16", "utf-16BE", "cp949", "cp1252");
        Gen<string> titles = Gen.OneOfConst("", "Shot 4\n", "# logger 2\n\n", "Bench\n2024-01-02\n");
        Gen.Select(heads, separators, numbers, encodings, titles, Gen.Bool, Gen.Bool).ForAll(
            drawn =>
            {
                var (values, separator, number, encoding, title, comma, windows) = drawn;
                var marks = new NumberFormatInfo
                {
                    NumberDecimalSeparator = comma ? "," : ".",
                    NumberGroupSeparator = comma ? "." : ",",
                };
                string Cell(double value) => value.ToString(number, marks) is var text && text.Contains(separator)
                    ? $"\"{text}\""
                    : value.ToString(number, marks);
                string text = $"{title}Time (s){separator}HEAD [m]\n"
                    + string.Concat(values.Select((value, row) => $"{Cell(row / 2.0)}{separator}{Cell(value)}\n"));
                byte[] bytes = InputText.Named(encoding).GetBytes(windows ? text.Replace("\n", "\r\n") : text);

                ShotTrace trace = TraceFile.From(Read(bytes));

                Assert.Equal(values, trace.Heads);
                Assert.Equal(2, trace.SampleRate);
            },
            count: 300);
    }

    [Theory]
    [InlineData(",1", 1001, "columns")]
    [InlineData("1", 40_000, "a cell of over")]
    [InlineData(",", 2_000_000, "characters")]
    public void Read_PastALimit_Refuses(string piece, int count, string cause) => Assert.Contains(
        cause,
        Assert.Throws<InputException>(() => Read("t,h\n" + string.Concat(Enumerable.Repeat(piece, count)))).Message);
}
