namespace PipeLeak.Files.Tests;

public sealed class CsvTableTests
{
    [Theory]
    [InlineData("=1+1", "\"'=1+1\"")]
    [InlineData("+1", "\"'+1\"")]
    [InlineData("-1", "\"'-1\"")]
    [InlineData("  @A1", "\"'  @A1\"")]
    [InlineData("\tA1", "\"'\tA1\"")]
    [InlineData("a;=1", "\"a;=1\"")]
    [InlineData("6\" main,\nwet", "\"6\"\" main,\nwet\"")]
    [InlineData(-1.5, "-1.5")]
    [InlineData(null, "")]
    public async Task WriteAsync_AnyCell_KeepsTextTextAndNumbersNumbers(object? cell, string written)
    {
        using var text = new StringWriter();

        await new CsvTable<int>(("row", row => row), ("cell", _ => cell)).WriteAsync(text, AsyncEnumerable.Range(1, 1));

        Assert.Equal($"\"row\",\"cell\"\r\n1,{written}\r\n", text.ToString());
    }
}
