namespace PipeLeak.Files.Models;

/// <summary>The names that a file has given to its junctions or pipes, which it may then use in any case.</summary>
internal sealed class DeclaredNames(IEnumerable<string> names)
{
    private readonly ILookup<string, string> _alike = names.ToLookup(x => x.Trim(), StringComparer.OrdinalIgnoreCase);

    /// <summary>The name as it was declared. If none or several are like it, it stays as it is written.</summary>
    public string Of(Field reference) =>
        _alike[reference.Text().Trim()].ToArray() is [var only] ? only : reference.Text();
}
