using System.IO.Compression;
using PipeLeak.Files.Tables;
using PipeLeak.Pipes;
using static PipeLeak.Files.Tests.TableText;

namespace PipeLeak.Files.Tests;

public sealed class WorkbookTests
{
    // Excel's built-in number formats (ECMA-376, 18.8.30).
    private const int Date = 14, TimeOfDay = 21, DateAndTime = 22, Duration = 46;
    private const double Minute = 1 / 1440.0;

    private static readonly int[] Styles = [0, Date, TimeOfDay, DateAndTime, Duration];
    private static readonly object[][] Shot = [["time", "head"], [0, 1.234], [1, 2.5]];

    [Fact]
    public void Read_OneTableAmongNotes_GivesIt() => Assert.Equal(
        [1.234, 2.5], TraceFile.From(Read(Xlsx([["Read me first"]], [["Bench 2"], [], .. Shot]))).Heads);

    [Fact]
    public void Read_TwoTables_NeedsTheSheet()
    {
        byte[] bytes = Xlsx(Shot, [["time", "head"], [0, 7], [1, 8]]);

        Assert.EndsWith("Sheet1, Sheet2. Choose one with --sheet.", Refusal(bytes));
        Assert.Equal([7, 8], TraceFile.From(Read(bytes, new() { Sheet = "SHEET2" })).Heads);
        Assert.Contains("no sheet 'Sheet3'", Refusal(bytes, new() { Sheet = "Sheet3" }));
    }

    [Theory]
    [InlineData(DateAndTime, 45_351.999_305_555_6)]
    [InlineData(TimeOfDay, 0.5)]
    [InlineData(TimeOfDay, 0.999_305_555_6)]
    [InlineData(Duration, 0.999_305_555_6)]
    public void Seconds_CellsFormattedAsTimes_CountFromTheFirst(int format, double first) => Assert.Equal(
        [0, 60, 120],
        TimeAxis.Seconds(Read(Xlsx(
        [
            ["time", "head"], [(first, format), 1], [(first + Minute, format), 1], [(first + 2 * Minute, format), 1],
        ]))));

    [Fact]
    public void Seconds_DateAndTimeInTwoColumns_CrossMidnight() => Assert.Equal(
        [0, 86_460],
        TimeAxis.Seconds(Read(Xlsx(
        [
            ["Date", "Time", "head"],
            [(45_350.0, Date), (1 - Minute, TimeOfDay), 1],
            [(45_352.0, Date), (0.0, TimeOfDay), 2],
        ]))));

    [Fact]
    public void Read_NumbersKeptAsText_MayHaveEitherMark() => Assert.Contains(
        "--decimal",
        Assert.Throws<InputException>(
            () => TraceFile.From(Read(Xlsx([["time", "head"], [0.5, "1.234"], [1, "1.235"]])))).Message);

    [Theory]
    [InlineData(1.234)]
    [InlineData(-0.5)]
    [InlineData(1.5e-20)]
    [InlineData(1e30)]
    public void Read_NumberCell_IsTheSameUnderAnyDecimalMark(double head) => Assert.Equal(
        head,
        TraceFile.From(Read(Xlsx([["time", "head"], [0, head], [1, 1]]), new() { DecimalComma = true })).Heads[0]);

    [Fact]
    public void Read_ThatUnpacksHugely_Refuses()
    {
        byte[] bytes = Xlsx(Shot);
        bytes[bytes.AsSpan().IndexOf("PK\u0001\u0002"u8) + 27] = 0x40; // the first entry now states a gigabyte

        Assert.Contains("unpacks", Refusal(bytes));
    }

    [Fact]
    public void Read_CutShort_Refuses() => Assert.Contains("cannot be read as an Excel", Refusal(Xlsx(Shot)[..500]));

    private static string Refusal(byte[] bytes, TableFormat? format = null) =>
        Assert.Throws<InputException>(() => Read(bytes, format)).Message;

    /// <summary>A cell is text, a number, or a number and its format.</summary>
    private static byte[] Xlsx(params object[][][] sheets)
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

            string Each(Func<int, string> xml) => string.Concat(Enumerable.Range(1, sheets.Length).Select(xml));
            Add("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Links}'><sheets>"
                + Each(n => $"<sheet name='Sheet{n}' sheetId='{n}' r:id='s{n}'/>") + "</sheets></workbook>");
            Add("xl/_rels/workbook.xml.rels", $"<Relationships xmlns='{Schemas}/package/2006/relationships'>"
                + Each(n => $"<Relationship Id='s{n}' Type='{Links}/worksheet' Target='worksheets/{n}.xml'/>")
                + $"<Relationship Id='f' Type='{Links}/styles' Target='styles.xml'/></Relationships>");
            Add("xl/styles.xml", $"<styleSheet {Main}><cellXfs>"
                + string.Concat(Styles.Select(format => $"<xf numFmtId='{format}'/>")) + "</cellXfs></styleSheet>");
            foreach ((int index, object[][] rows) in sheets.Index())
            {
                Add($"xl/worksheets/{index + 1}.xml", $"<worksheet {Main}><sheetData>"
                    + string.Concat(rows.Select(row => $"<row>{string.Concat(row.Select(Cell))}</row>"))
                    + "</sheetData></worksheet>");
            }
        }

        return bytes.ToArray();
    }

    private static string Cell(object value) => value switch
    {
        string text => $"<c t='str'><v>{text}</v></c>",
        (double days, int format) => $"<c s='{Array.IndexOf(Styles, format)}'><v>{days}</v></c>",
        _ => $"<c><v>{value}</v></c>",
    };
}
