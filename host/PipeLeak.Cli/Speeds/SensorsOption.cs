using System.CommandLine;
using PipeLeak.Files.Units;

namespace PipeLeak.Cli.Speeds;

/// <summary>The --sensors flag of <c>locate</c>.</summary>
internal sealed class SensorsOption : Option<string>
{
    public SensorsOption()
        : base("--sensors")
    {
        Description = "Three or more sensors' distances from the first. The wave speed is then solved for.";
        HelpName = "0,80m,170m";
    }

    public double[] Read(ParseResult line) =>
        [.. line.GetRequiredValue(this).Split(',').Select(text => Quantity.Length.ParseNotNegative(text, Name))];
}
