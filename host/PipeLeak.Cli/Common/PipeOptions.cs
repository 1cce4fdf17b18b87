using System.CommandLine;
using PipeLeak.Files.Units;
using PipeLeak.Pipes;

namespace PipeLeak.Cli.Common;

/// <summary>The flags that name a kind of pipe and what it carries.</summary>
internal sealed class PipeOptions
{
    private readonly Option<string> _material =
        Flags.Text("--material", "name", "The pipe's material, unless a file gives it; see 'pipeleak materials'.");

    private readonly Option<string> _size = Flags.Text("--size", "mm", "Its size in the material table, such as 150.");

    private readonly Option<string> _outer =
        Flags.Text("--outer-diameter", "length", "With --wall, in place of --size.");

    private readonly Option<string> _wall = Flags.Text("--wall", "length", "The wall's thickness, such as 6mm.");

    public Option<string> Contents { get; } =
        Flags.Text("--fluid", "water|gas", "What the pipe carries. Default: water.");

    public Option<string> MadeOf => _material;

    public IEnumerable<Option> Shape => [_material, _size, _outer, _wall];

    /// <summary>The pipe that the flags describe, or null when they give no material.</summary>
    public Pipe? Read(ParseResult line) =>
        line.GetValue(_material) is { } name
            ? new Pipe(Material.Named(name), ReadSize(line, Material.Named(name)), ReadFluid(line))
            : null;

    public Fluid ReadFluid(ParseResult line) => line.GetValue(Contents) is { } name ? Fluid.Named(name) : Fluid.Water;

    /// <summary>Looks up a size written as 150, 150mm or DN150.</summary>
    public static PipeSize TableSize(Material material, string text, string flag)
    {
        string digits = text.ToUpperInvariant().Replace("DN", "").Replace("MM", "");
        return int.TryParse(digits, out int nominal)
            ? material.Size(nominal)
            : throw new InputException(
                $"{flag} needs a size in mm, not '{text}'. Choose from {string.Join(", ", material.Sizes.Keys)}.");
    }

    private PipeSize ReadSize(ParseResult line, Material material) =>
        (line.GetValue(_size), line.Positive(_outer, Quantity.Length), line.Positive(_wall, Quantity.Length)) switch
        {
            ({ } size, null, null) => TableSize(material, size, _size.Name),
            (null, > 10, not null) => throw new InputException(
                "--outer-diameter is over 10 m. A bare number is metres: write millimetres as 110mm."),
            (null, { } outer, { } wall) => wall <= 0.49 * outer
                ? new PipeSize(outer, wall)
                : throw new InputException($"--wall of {wall:G4} m leaves no bore in a pipe {outer:G4} m across."),
            _ => throw new InputException("--material needs either --size, or both --outer-diameter and --wall."),
        };
}
