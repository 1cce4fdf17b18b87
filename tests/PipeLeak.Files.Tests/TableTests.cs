using System.IO.Compression;
using System.Text;
using PipeLeak.Files.Tables;
using PipeLeak.Hydraulics.Shots;
using PipeLeak.Pipes;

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
    [InlineData("time,head\n0,oops\n1,1\n2,1", "line 2", "oops")]
    [InlineData("time,head\n0,0,1,5\n0,5,1,6", "line 2", "4 cells")]
    public void Read_AmbiguousOrBroken_NamesThePlaceAndTheCause(string text, string place, string cause)
    {
        string message = Assert.Throws<InputException>(() => TraceFile.From(Read(text))).Message;

        Assert.Contains(place, message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void Read_WithAFormat_SettlesWhatIsOpen()
    {
        Assert.Equal([0, 1234], TimeAxis.Seconds(Read("t;h\n0;1\n1.234;1", new() { DecimalComma = true })));
        Assert.Equal([0, 86400], TimeAxis.Seconds(Read("t,h\n1/2/2024,1\n2/2/2024,1", new() { DayFirst = true })));
        Assert.Equal([0, 21600], TimeAxis.Seconds(Read("t,h\n45000.25,1\n45000.5,1", new() { TimeUnit = 86400 })));
    }

    [Fact]
    public void RecordingTable_WithARate_GivesEachSensor()
    {
        var recording = RecordingTable.From(Read("index,A,B,note\n0,1,2,x\n1,3,4,", new() { Rate = 8000 }));
        float[] samples = new float[2];
        recording.Channels[1].Read(0, samples);

        Assert.Equal(["A", "B"], recording.Headings);
        Assert.Equal([2, 4], samples);
        Assert.Equal(8000, recording.Channels[0].SampleRate);
    }

    [Theory]
    [InlineData(",1", 1001, "columns")]
    [InlineData("1", 40_000, "a cell of over")]
    [InlineData(",", 2_000_000, "characters")]
    public void Read_PastALimit_Refuses(string piece, int count, string cause) => Assert.Contains(
        cause,
        Assert.Throws<InputException>(() => Read("t,h\n" + string.Concat(Enumerable.Repeat(piece, count)))).Message);

    [Fact]
    public void Read_Workbook_GivesItsSheet() => Assert.Equal([1.234, 2.5], TraceFile.From(Read(Xlsx())).Heads);

    [Fact]
    public void Read_WorkbookThatUnpacksHugely_Refuses()
    {
        byte[] bytes = Xlsx();
        bytes[bytes.AsSpan().IndexOf("PK\u0001\u0002"u8) + 27] = 0x40; // the first entry now states a gigabyte

        Assert.Contains("unpacks", Assert.Throws<InputException>(() => Read(bytes)).Message);
    }

    private static Table Read(string text, TableFormat? format = null) => Read(Encoding.UTF8.GetBytes(text), format);

    private static Table Read(byte[] bytes, TableFormat? format = null) =>
        Table.Read(new MemoryStream(bytes), "table", format);

    private static byte[] Xlsx()
    {
        const string Schemas = "http://schemas.openxmlformats.org";
        const string Main = $"xmlns='{Schemas}/spreadsheetml/2006/main'";
        const string Links = $"{Schemas}/officeDocument/2006/relationships";
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string path, string xml)
            {
                using var writer = new StreamWriter(zip.CreateEntry(path).Open());
                writer.Write(xml);
            }

            Add("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Links}'><sheets>"
                + "<sheet name='Shot' sheetId='1' r:id='a'/></sheets></workbook>");
            Add("xl/_rels/workbook.xml.rels", $"<Relationships xmlns='{Schemas}/package/2006/relationships'>"
                + $"<Relationship Id='a' Type='{Links}/worksheet' Target='worksheets/sheet1.xml'/></Relationships>");
            Add("xl/worksheets/sheet1.xml", $"<worksheet {Main}><sheetData><row r='1'>"
                + "<c r='A1' t='str'><v>time</v></c><c r='B1' t='str'><v>head</v></c></row>"
                + "<row r='2'><c r='A2'><v>0</v></c><c r='B2'><v>1.234</v></c></row>"
                + "<row r='3'><c r='A3'><v>1</v></c><c r='B3'><v>2.5</v></c></row></sheetData></worksheet>");
        }

        return bytes.ToArray();
    }
}
