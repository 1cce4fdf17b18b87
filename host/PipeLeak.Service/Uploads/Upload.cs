using System.Text.Json;
using Microsoft.AspNetCore.Http;
using PipeLeak.Files;
using PipeLeak.Files.Models;
using PipeLeak.Files.Tables;
using PipeLeak.Pipes;

namespace PipeLeak.Service.Uploads;

/// <summary>The parts of a multipart request. Files go by the names that their user gave them.</summary>
internal sealed class Upload(IFormCollection form, JsonSerializerOptions json)
{
    public static (Stream Stream, string Name) Open(IFormFile file) => (file.OpenReadStream(), file.FileName);

    /// <summary>Refuses any other part, since a misspelt one would be passed over in silence.</summary>
    public void Allow(params string[] parts)
    {
        if (form.Keys.Concat(form.Files.Select(file => file.Name)).Except(parts).FirstOrDefault() is { } stranger)
        {
            throw new InputException($"There is no part '{stranger}'. The parts are: {string.Join(", ", parts)}.");
        }
    }

    public IReadOnlyList<IFormFile> Files(string part) => form.ContainsKey(part)
        ? throw new InputException($"'{part}' must be sent as a file, with its name.")
        : form.Files.GetFiles(part);

    public Table Table(string part) => OptionalTable(part) ?? throw Missing(part);

    public Table? OptionalTable(string part)
    {
        if (OptionalFile(part) is not { } file)
        {
            return null;
        }

        using Stream stream = file.OpenReadStream();
        return PipeLeak.Files.Tables.Table.Read(stream, file.FileName, TableFormat());
    }

    /// <summary>What the optional part 'table' says of every table that came with it.</summary>
    public TableFormat TableFormat() =>
        (form.ContainsKey("table") || form.Files.GetFile("table") is not null ? Json<TableSettings>("table") : new())
            .ToFormat(Prompt.Field);

    /// <summary>Parses a short part, sent as a file or as a field. A refusal starts with its name.</summary>
    public T Text<T>(string part, Func<string, T> parse)
    {
        (string name, string text) = form[part] is [{ } field] && form.Files.GetFile(part) is null
            ? (part, field)
            : ReadText(OptionalFile(part) ?? throw Missing(part));
        return InputFile.Naming(name, () => parse(text));
    }

    /// <summary>Reads a part as strictly as any other route reads its body.</summary>
    public T Json<T>(string part) => Text(part, text =>
    {
        try
        {
            return JsonSerializer.Deserialize<T>(text, json) ?? throw new InputException("It cannot be null.");
        }
        catch (JsonException failure)
        {
            throw new InputException(Api.Problems.Explain(failure), failure);
        }
    });

    private static InputException Missing(string part) => new($"The part '{part}' is missing.");

    private static (string Name, string Text) ReadText(IFormFile file)
    {
        using Stream stream = file.OpenReadStream();
        return (file.FileName, InputText.Read(stream, file.FileName, ModelFile.MostMegabytes));
    }

    private IFormFile? OptionalFile(string part) => Files(part) switch
    {
        [] => null,
        [var file] => file,
        var files => throw new InputException($"'{part}' takes one file, not {files.Count}."),
    };
}
