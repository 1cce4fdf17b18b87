using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using PipeLeak.Pipes;

namespace PipeLeak.Files.Tables;

/// <summary>Reads the one sheet of an Excel workbook that holds a table, or the one that is asked for.</summary>
internal static class Workbook
{
    /// <summary>How a date without a time of day ends.</summary>
    public const string Midnight = " 00:00:00.000";

    private const int MostUnpackedMegabytes = 512;

    /// <summary>Whether the bytes start as a zip (xlsx) or a compound file (xls) does.</summary>
    public static bool Marks(byte[] bytes) => bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static Grid Read(byte[] bytes, string name, TableFormat format)
    {
        string? sheet = format.Sheet;
        List<(string Name, Grid Grid)> tables;
        try
        {
            tables = Tables(bytes, name, format);
        }
        catch (Exception failure) when (failure is not (InputException or OutOfMemoryException))
        {
            // A damaged workbook fails in the zip, the XML or the reader, each with exceptions of its own.
            throw new InputException(
                $"{name} cannot be read as an Excel workbook. Save it as xlsx or CSV. {failure.Message}", failure);
        }

        return tables switch
        {
            [var only] => only.Grid,
            [] => throw new InputException(
                $"{name} has no sheet {(sheet is null ? "" : $"'{sheet}' ")}with headings and then readings."),
            _ => throw new InputException(
                $"{name} has tables on the sheets {string.Join(", ", tables.Select(table => table.Name))}. "
                + $"Choose one with {format.Prompt.For("sheet")}."),
        };
    }

    private static List<(string Name, Grid Grid)> Tables(byte[] bytes, string name, TableFormat format)
    {
        if (bytes[0] == 'P')
        {
            using var zip = new ZipArchive(new MemoryStream(bytes));
            if (zip.Entries.Sum(entry => entry.Length) > MostUnpackedMegabytes << 20)
            {
                throw new InputException($"{name} unpacks to over {MostUnpackedMegabytes} MB, too large.");
            }
        }

        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
        List<(string Name, Grid Grid)> tables = [];
        do
        {
            if (tables.Count < 2 && format.Sheet?.Equals(reader.Name, StringComparison.OrdinalIgnoreCase) != false
                && Cells(reader, name) is var grid && Layout.Find(grid.Rows, format.MayLackHeadings) is not null)
            {
                tables.Add((reader.Name, grid));
            }
        }
        while (reader.NextResult());
        return tables;
    }

    private static Grid Cells(IExcelDataReader reader, string name)
    {
        var grid = new Grid(name);
        for (int line = 1; reader.Read(); line++)
        {
            grid.Add(line, [.. Enumerable.Range(0, reader.FieldCount).Select(i => Text(reader.GetValue(i)))]);
        }

        return grid;
    }

    private static string Text(object? value) => value switch
    {
        DateTime { Year: <= 1900 } time => time.ToString("HH:mm:ss.fff", CultureInfo.InvariantCulture),
        DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss.fff", CultureInfo.InvariantCulture),
        TimeSpan span => $"{(int)span.TotalHours}:{span.Minutes:00}:{span.Seconds:00}.{span.Milliseconds:000}",
        double number => Numeral.WithoutMark(number),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}
