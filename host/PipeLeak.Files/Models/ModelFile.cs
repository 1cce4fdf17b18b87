using System.Text.Json;
using PipeLeak.Pipes;

namespace PipeLeak.Files.Models;

/// <summary>Reads a model that a person wrote as JSON, with comments, trailing commas and any letter case.</summary>
internal static class ModelFile
{
    public const int MostMegabytes = 8;
    private const int Version = 1, MostDepth = 16;

    /// <summary>Builds a model from a file. Every refusal, the builder's included, starts with the path.</summary>
    public static T Read<T>(string path, Func<Fields, T> build)
    {
        string text = Text(path);
        return InputFile.Naming(path, () => Parse(text, build));
    }

    public static string Text(string path)
    {
        using FileStream file = InputFile.Open(path);
        return InputText.Read(file, path, MostMegabytes);
    }

    public static T Parse<T>(string json, Func<Fields, T> build)
    {
        using JsonDocument document = Json.Parse(json, MostDepth);
        return new Field(document.RootElement, "").Object(root =>
            root.Optional("version")?.Number() is null or Version
                ? build(root)
                : throw new InputException($"version must be {Version}. A later file needs a later PipeLeak."));
    }
}
