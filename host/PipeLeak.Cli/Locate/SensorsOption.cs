using System.CommandLine;
using PipeLeak.Cli.Common;
using PipeLeak.Files.Units;
using PipeLeak.Pipes;

namespace PipeLeak.Cli.Locate;

/// <summary>The --sensors flag of <c>locate</c>.</summary>
internal sealed class SensorsOption : Option<string>
{
    public SensorsOption()
        : base("--sensors")
    {
        Description = "Three or more sensors' distances from the first. The wave speed is then solved for.";
        HelpName = "0,80m,170m";
    }

    public double[]? Read(ParseResult line) => line.List(this, Quantity.Length) switch
    {
        null => null,
        [0, _, _, ..] and var positions when positions.Zip(positions[1..]).All(gap => gap.First < gap.Second) =>
            positions,
        _ => throw new InputException($"{Name} needs three or more distances that rise from 0, such as {HelpName}."),
    };
}
