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
        try
        {
            return Parse(text, build);
        }
        catch (InputException refusal)
        {
            throw new InputException($"{path}: {refusal.Message}", refusal);
        }
    }

    public static string Text(string path)
    {
        using FileStream file = InputFile.Open(path);
        return InputText.Read(file, path, MostMegabytes);
    }

    public static T Parse<T>(string json, Func<Fields, T> build)
    {
        using JsonDocument document = Parse(json);
        return new Field(document.RootElement, "").Object(root =>
            root.Optional("version")?.Number() is null or Version
                ? build(root)
                : throw new InputException($"version must be {Version}. A later file needs a later PipeLeak."));
    }

    private static JsonDocument Parse(string json)
    {
        try
        {
            return JsonDocument.Parse(json, new JsonDocumentOptions
            {
                CommentHandling = JsonCommentHandling.Skip,
                AllowTrailingCommas = true,
                MaxDepth = MostDepth,
            });
        }
        catch (JsonException failure)
        {
            // The parser's own position counts from zero.
            string cause = failure.Message.Split(" LineNumber:")[0].ReplaceLineEndings(" ");
            throw new InputException($"line {failure.LineNumber + 1} is not valid JSON. {cause}", failure);
        }
    }
}
