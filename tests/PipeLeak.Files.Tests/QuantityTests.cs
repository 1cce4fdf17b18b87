using PipeLeak.Files.Units;
using PipeLeak.Pipes;

namespace PipeLeak.Files.Tests;

public class QuantityTests
{
    [Theory]
    [InlineData("54", 54)]
    [InlineData("1e2", 100)]
    [InlineData(" 110 mm ", 0.11)]
    [InlineData("110\u00A0mm", 0.11)]
    [InlineData("100FT", 30.48)]
    [InlineData("6in", 0.1524)]
    [InlineData("1mi", 5280 * 0.3048)]
    public void Parse_LengthIsMetres(string text, double metres) =>
        Assert.Equal(metres, Quantity.Length.Parse(text, "--distance"), 1e-12);

    [Theory]
    [InlineData("2ms", 0.002)]
    [InlineData("50us", 50e-6)]
    [InlineData("8h", 28800)]
    public void Parse_TimeIsSeconds(string text, double seconds) =>
        Assert.Equal(seconds, Quantity.Time.Parse(text, "--calibrate"), 1e-12);

    [Theory]
    [InlineData("")]
    [InlineData("0")]
    [InlineData("-3ft")]
    [InlineData("NaN")]
    [InlineData("Infinity")]
    [InlineData("1e308mi")]
    [InlineData("1,200")]
    [InlineData("12kg")]
    public void ParsePositive_BadTextIsRefusedByName(string text) => Assert.StartsWith(
        "--distance must be a length",
        Assert.Throws<InputException>(() => Quantity.Length.ParsePositive(text, "--distance")).Message);
}
