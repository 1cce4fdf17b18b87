using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Serialization;
using PipeLeak.Pipes;

namespace PipeLeak.Service.Storage;

/// <summary>The JSON columns. A pipe is stored by its figures, so a new material table changes no old span.</summary>
internal static class StoredJson
{
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    [return: NotNullIfNotNull(nameof(value))]
    public static string? Write<T>(T? value)
        where T : class => value is null ? null : JsonSerializer.Serialize(value, Options);

    [return: NotNullIfNotNull(nameof(json))]
    public static T? Read<T>(string? json)
        where T : class => json is null ? null : JsonSerializer.Deserialize<T>(json, Options)!;

    public static string WritePipe(PipeSpan pipe) => Write(pipe.Sections.Select(StoredSection.From));

    public static PipeSpan ReadPipe(string json) =>
        new(Read<StoredSection[]>(json).Select(section => section.ToSection()));

    private sealed record StoredSection(
        double Length, double Speed, double LengthTolerance, double SpeedTolerance, double Flow, StoredPipe? Pipe)
    {
        public static StoredSection From(Section section) => new(
            section.Length, section.Speed, section.LengthTolerance, section.SpeedTolerance, section.FlowVelocity,
            section.Pipe is { } pipe ? StoredPipe.From(pipe) : null);

        public Section ToSection() => new(Length, Speed)
        {
            LengthTolerance = LengthTolerance,
            SpeedTolerance = SpeedTolerance,
            FlowVelocity = Flow,
            Pipe = Pipe?.ToPipe(),
        };
    }

    private sealed record StoredPipe(StoredMaterial Material, double OuterDiameter, double Wall, Fluid Fluid)
    {
        public static StoredPipe From(Pipe pipe) =>
            new(StoredMaterial.From(pipe.Material), pipe.Size.OuterDiameter, pipe.Size.Wall, pipe.Fluid);

        public Pipe ToPipe() => new(Material.ToMaterial(), new PipeSize(OuterDiameter, Wall), Fluid);
    }

    private sealed record StoredMaterial(
        string Name, double YoungsModulus, double Density, double PoissonRatio, double SpeedTolerance)
    {
        public static StoredMaterial From(Material material) => new(
            material.Name, material.YoungsModulus, material.Density, material.PoissonRatio, material.SpeedTolerance);

        public Material ToMaterial() => new(Name, YoungsModulus, Density, PoissonRatio, SpeedTolerance);
    }
}
