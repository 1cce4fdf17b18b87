using System.Text.RegularExpressions;

namespace PipeLeak.Hardware.Tests;

public partial class PartsTests
{
    [Fact]
    public void Schematic_HasThePartsAndValuesOfTheBill()
    {
        // U4A to U4D are one package.
        var drawn = Design.Labels("ref").Select(part => (part.Label.TrimEnd('A', 'B', 'C', 'D'), part.Next));

        Assert.Equal(Design.Parts(), drawn.Distinct().ToDictionary());
    }

    [Fact]
    public void Schematic_NamesEveryNetAtLeastTwice() =>
        Assert.DoesNotContain(Design.Labels("net").CountBy(net => net.Label), net => net.Value < 2);

    [Fact]
    public void Bill_CountsItsReferences() => Assert.All(
        Design.Csv("bom.csv").Where(row => row[0] != ""),
        row => Assert.Equal(row[0].Split(' ').Length, Design.Number(row[1])));

    [Fact]
    public void Netlist_HasTheValuesOfTheBill()
    {
        MatchCollection passives = Passive().Matches(File.ReadAllText(Design.PathOf("spice/front-end.cir")));

        Assert.NotEmpty(passives);
        Assert.All(passives, part => Assert.Equal(Design.Parts()[part.Groups[1].Value], part.Groups[2].Value));
    }

    [Theory]
    [InlineData("AIN0 divider", "R16", "R17")]
    [InlineData("AIN1 divider", "R18", "R19")]
    [InlineData("AIN2 divider", "R2", "R3")]
    [InlineData("AIN3 divider", "R20", "R21")]
    public void Divider_HasTheStatedRatio(string quantity, string upper, string lower) =>
        Assert.Equal(Design.Scale(quantity), Design.Divider(upper, lower), 1e-4);

    [Theory]
    [InlineData("R29", "R30", 0.5, 3.3)]
    [InlineData("R31", "R32", 1.0, 5.4)]
    public void Feedback_SetsItsRail(string upper, string lower, double referenceVolts, double railVolts) =>
        Assert.Equal(railVolts, referenceVolts / Design.Divider(upper, lower), 0.03);

    [GeneratedRegex(@"^([RC]\d+) \w+ \w+ (\S+)", RegexOptions.Multiline)]
    private static partial Regex Passive();
}
