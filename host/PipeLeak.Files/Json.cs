using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Unicode;
using PipeLeak.Pipes;

namespace PipeLeak.Files;

/// <summary>PipeLeak's JSON. It writes camelCase names and kebab-case enum values.</summary>
internal static class Json
{
    public static JsonSerializerOptions Options { get; } = Configure(new JsonSerializerOptions());

    /// <summary>Applies the dialect to options that a framework owns.</summary>
    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.CamelCase;
        options.PropertyNameCaseInsensitive = true;
        options.Encoder = JavaScriptEncoder.Create(UnicodeRanges.All);
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false));
        return options;
    }

    /// <summary>Reads what a person may have written, with comments and trailing commas.</summary>
    /// <exception cref="InputException">It is not JSON, or is nested too deeply.</exception>
    public static JsonDocument Parse(string text, int mostDepth)
    {
        try
        {
            return JsonDocument.Parse(text, new JsonDocumentOptions
            {
                CommentHandling = JsonCommentHandling.Skip,
                AllowTrailingCommas = true,
                MaxDepth = mostDepth,
            });
        }
        catch (JsonException failure)
        {
            // The parser's own position counts from zero.
            string cause = failure.Message.Split(" LineNumber:")[0].ReplaceLineEndings(" ");
            string hint = text.AsSpan().ContainsAny('“', '”') ? " Curly quotes must be straight ones." : "";
            throw new InputException($"line {failure.LineNumber + 1} is not valid JSON. {cause}{hint}", failure);
        }
    }
}
