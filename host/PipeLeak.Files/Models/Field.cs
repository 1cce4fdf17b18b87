using System.Text.Json;
using PipeLeak.Files.Units;
using PipeLeak.Pipes;

namespace PipeLeak.Files.Models;

/// <summary>A value in a model file, which refuses by its path, such as <c>leaks[0].flow</c>.</summary>
internal sealed class Field(JsonElement value, string path)
{
    /// <summary>For a field that may take several forms.</summary>
    public JsonValueKind Kind => value.ValueKind;

    /// <summary>An SI number, or a string with a unit.</summary>
    public double As(Quantity kind) => value.ValueKind == JsonValueKind.String ? kind.Parse(Text(), path) : Number();

    public double Number() =>
        value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out double number) && double.IsFinite(number)
            ? number
            : throw Refusal("a finite number");

    public bool Flag() =>
        value.ValueKind is JsonValueKind.True or JsonValueKind.False
            ? value.GetBoolean()
            : throw Refusal("true or false");

    public string Text() =>
        value.ValueKind == JsonValueKind.String && Decoded(value.GetString) is { Length: > 0 } text
        && !text.Any(char.IsControl)
            ? text.Contains('\uFFFD') ? throw Refusal("Unicode text: save the file as UTF-8") : text
            : throw Refusal("one line of text in quotes");

    /// <summary>Looks the text up, and puts the path before a refusal.</summary>
    public T Named<T>(Func<string, T> find)
    {
        string name = Text();
        return InputFile.Naming(path, () => find(name));
    }

    public T[] List<T>(Func<Field, T> build) =>
        value.ValueKind == JsonValueKind.Array
            ? [.. value.EnumerateArray().Select((item, i) => build(new Field(item, $"{path}[{i}]")))]
            : throw Refusal("a list in [ ]");

    public T[] Objects<T>(Func<Fields, T> build) => List(item => item.Object(build));

    /// <summary>Builds from an object, and then refuses any key that the builder did not ask for.</summary>
    public T Object<T>(Func<Fields, T> build)
    {
        if (value.ValueKind != JsonValueKind.Object)
        {
            throw Refusal("an object in { }");
        }

        var fields = new Fields(
            value.EnumerateObject().Select(member =>
                (Decoded(() => member.Name) ?? throw Refusal("an object with readable keys"), member.Value)),
            path);
        T built = build(fields);
        fields.RefuseUnread();
        return built;
    }

    // Half of a surrogate pair passes the parser, and fails only when it is decoded.
    private static string? Decoded(Func<string?> decode)
    {
        try
        {
            return decode()?.ReplaceLineEndings(" ");
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }

    public InputException Refusal(string expected) => new($"{(path == "" ? "the file" : path)} must be {expected}.");
}
