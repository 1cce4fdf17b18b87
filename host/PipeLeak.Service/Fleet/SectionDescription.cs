using PipeLeak.Pipes;

namespace PipeLeak.Service.Fleet;

/// <summary>A length of one kind of pipe. It needs a speed, or a material with its size, or both.</summary>
/// <param name="Length">Along the pipe, in m.</param>
/// <param name="LengthTolerance">Half its 95% interval, in m.</param>
/// <param name="Speed">The wave speed in m/s. It overrides the material's.</param>
/// <param name="SpeedTolerance">Half its 95% interval, as a fraction. Default: the table's, or 0 if typed.</param>
/// <param name="Material">A name from the material table.</param>
/// <param name="Size">The nominal size in mm, from that table.</param>
/// <param name="OuterDiameter">In m, with the wall, for a size that the table lacks.</param>
/// <param name="Wall">Its thickness, in m.</param>
/// <param name="Fluid">water, the default, or gas.</param>
/// <param name="FlowVelocity">Of the fluid from A to B, in m/s.</param>
internal sealed record SectionDescription(
    double Length,
    double LengthTolerance = 0,
    double? Speed = null,
    double? SpeedTolerance = null,
    string? Material = null,
    int? Size = null,
    double? OuterDiameter = null,
    double? Wall = null,
    string? Fluid = null,
    double FlowVelocity = 0)
{
    private const int MostSections = 100;

    // Bounds in m and m/s. They catch a wrong unit, and keep the search for a delay finite.
    private const double LongestSpan = 10_000, Slowest = 20, Fastest = 7_000;

    public static SectionDescription From(Section section)
    {
        Pipe? pipe = section.Pipe;
        int? size = Pipes.Material.All.Where(material => material.Name == pipe?.Material.Name)
            .SelectMany(material => material.Sizes)
            .Where(usual => usual.Value == pipe?.Size)
            .Select(usual => (int?)usual.Key)
            .FirstOrDefault();
        PipeSize? unusual = size is null ? pipe?.Size : null;
        return new SectionDescription(
            section.Length, section.LengthTolerance, section.Speed, section.SpeedTolerance, pipe?.Material.Name, size,
            unusual?.OuterDiameter, unusual?.Wall, pipe?.Fluid.Name, section.FlowVelocity);
    }

    /// <exception cref="InputException">A section is incomplete or out of range. The message says which.</exception>
    public static PipeSpan ToSpan(IReadOnlyList<SectionDescription?> sections)
    {
        if (sections.Count is 0 or > MostSections)
        {
            throw new InputException($"A span needs 1 to {MostSections} sections, not {sections.Count}.");
        }

        var span = new PipeSpan(sections.Select((section, index) =>
        {
            try
            {
                return section?.ToSection() ?? throw new InputException("It is null.");
            }
            catch (InputException refusal)
            {
                throw new InputException($"Section {index + 1}: {refusal.Message}", refusal);
            }
        }));
        return span.Length <= LongestSpan
            ? span
            : throw new InputException($"A span can be up to {LongestSpan} m long, not {span.Length:G6} m.");
    }

    private Section ToSection()
    {
        Pipe? pipe = ToPipe();
        double speed = Speed ?? pipe?.WaveSpeed()
            ?? throw new InputException("Give a 'speed', or a 'material' and its 'size'.");
        double tolerance = SpeedTolerance ?? (Speed is null ? pipe!.SpeedTolerance : 0);
        return new Section(
            Given.Between(Length, 0.01, LongestSpan, "length"), Given.Between(speed, Slowest, Fastest, "speed"))
        {
            Pipe = pipe,
            LengthTolerance = Given.Between(LengthTolerance, 0, Length, "lengthTolerance"),
            SpeedTolerance = Given.Between(tolerance, 0, 0.5, "speedTolerance"),
            FlowVelocity = Given.Between(FlowVelocity, -speed / 4, speed / 4, "flowVelocity"),
        };
    }

    private Pipe? ToPipe()
    {
        if (Material is null)
        {
            return (Size, OuterDiameter, Wall, Fluid) is (null, null, null, null)
                ? null
                : throw new InputException("A size or a fluid needs a 'material'.");
        }

        Material material = Pipes.Material.Named(Material);
        PipeSize size = (Size, OuterDiameter, Wall) switch
        {
            (int nominal, null, null) => material.Size(nominal),
            (null, double outer, double wall) => new PipeSize(
                Given.Between(outer, 0.005, 10, "outerDiameter"), Given.Between(wall, 1e-4, 0.49 * outer, "wall")),
            _ => throw new InputException("Give either a 'size', or an 'outerDiameter' and a 'wall'."),
        };
        return new Pipe(material, size, Fluid is null ? Pipes.Fluid.Water : Pipes.Fluid.Named(Fluid));
    }
}
