using PipeLeak.Files.Units;
using PipeLeak.Pipes;

namespace PipeLeak.Files.Networks;

/// <summary>What a map leaves unsaid.</summary>
/// <param name="Snap">How near an end or a valve must lie to a line to be on it, in m.</param>
/// <param name="DiameterUnit">In m: the unit of diameters that have none.</param>
/// <param name="Prompt">How to ask for more.</param>
internal sealed record NetworkOptions(double Snap, double? DiameterUnit, Prompt Prompt)
{
    private const double UsualSnap = 0.5, WidestSnap = 20;

    /// <summary>Checks what a user gave.</summary>
    public static NetworkOptions From(double? snap = null, string? diameterUnit = null, Prompt prompt = default) => new(
        snap is null or (>= 0.001 and <= WidestSnap)
            ? snap ?? UsualSnap
            : throw new InputException($"The snapping distance must be from 1 mm to {WidestSnap} m, not {snap:G6} m."),
        diameterUnit?.ToLowerInvariant() switch
        {
            null => null,
            "mm" => 1e-3,
            "in" => Quantity.Inch,
            "m" => 1,
            _ => throw new InputException($"The diameter unit must be mm, in or m, not '{diameterUnit}'."),
        },
        prompt);
}

/// <summary>Reads a network from EPANET or GeoJSON, whichever its content is.</summary>
internal static class NetworkFile
{
    public const int LargestMegabytes = 64;

    /// <summary>Reads one EPANET file, or the layers of one map.</summary>
    public static PipeNetwork Read<T>(
        IReadOnlyList<T> sources, Func<T, (Stream Stream, string Name)> open, NetworkOptions options)
    {
        (string Name, string Text)[] files = [.. sources.Select(open).Select(TextOf)];
        if (files is [var only] && !IsJson(only.Text))
        {
            return InputFile.Naming(only.Name, () => EpanetFile.Parse(only.Text));
        }

        if (files is [] || !files.All(file => IsJson(file.Text)))
        {
            throw new InputException("A network is one EPANET file, or one GeoJSON file for each layer of a map.");
        }

        var map = new GeoJsonFile();
        Array.ForEach(files, file => InputFile.Naming(file.Name, () => map.AddLayer(file.Text)));
        return InputFile.Naming(files[0].Name, () => map.ToNetwork(options));
    }

    private static (string Name, string Text) TextOf((Stream Stream, string Name) file)
    {
        using (file.Stream)
        {
            return (file.Name, InputText.Read(file.Stream, file.Name, LargestMegabytes));
        }
    }

    private static bool IsJson(string text) => text.AsSpan().TrimStart() is ['{' or '/', ..];
}
