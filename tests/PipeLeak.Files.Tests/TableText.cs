using System.Text;
using PipeLeak.Files.Tables;

namespace PipeLeak.Files.Tests;

internal static class TableText
{
    public static Table Read(string text, TableFormat? format = null) => Read(Encoding.UTF8.GetBytes(text), format);

    public static Table Read(byte[] bytes, TableFormat? format = null) =>
        Table.Read(new MemoryStream(bytes), "table", format);
}
