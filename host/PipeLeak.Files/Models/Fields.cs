using System.Text.Json;
using PipeLeak.Pipes;

namespace PipeLeak.Files.Models;

/// <summary>An object in a model file. It remembers which keys were asked for, to tell a misspelt one.</summary>
internal sealed class Fields
{
    private readonly Dictionary<string, (string Key, JsonElement Value)> _members = [];
    private readonly List<string> _asked = [];
    private readonly string _prefix;

    public Fields(IEnumerable<(string Key, JsonElement Value)> members, string path)
    {
        _prefix = path == "" ? "" : path + ".";
        foreach ((string key, JsonElement value) in members)
        {
            if (!_members.TryAdd(Names.Fold(key), (key, value)))
            {
                throw new InputException($"{_prefix}{key} is given twice.");
            }
        }
    }

    private IEnumerable<string> Unread =>
        _members.ExceptBy(_asked.Select(Names.Fold), member => member.Key).Select(member => member.Value.Key);

    /// <summary>A required field.</summary>
    public Field this[string key] =>
        Optional(key) ?? throw (Nearest(key, Unread) is { } typed
            ? Misspelt(typed, key)
            : new InputException($"{_prefix}{key} is missing."));

    public bool Has(string key) => _members.ContainsKey(Names.Fold(key));

    /// <summary>A field that may be absent or null.</summary>
    public Field? Optional(string key)
    {
        _asked.Add(key);
        return _members.TryGetValue(Names.Fold(key), out var member) && member.Value.ValueKind != JsonValueKind.Null
            ? new Field(member.Value, _prefix + key)
            : null;
    }

    public void RefuseUnread()
    {
        if (Unread.FirstOrDefault() is { } typed)
        {
            throw Nearest(typed, _asked) is { } meant
                ? Misspelt(typed, meant)
                : new InputException($"{_prefix}{typed} is not a field. Choose from {string.Join(", ", _asked)}.");
        }
    }

    private static string? Nearest(string key, IEnumerable<string> candidates) =>
        candidates.Select(other => (Key: other, Edits: Spelling.Edits(Names.Fold(key), Names.Fold(other))))
            .Where(other => other.Edits <= Math.Min(2, key.Length / 2))
            .OrderBy(other => other.Edits)
            .FirstOrDefault().Key;

    private InputException Misspelt(string typed, string meant) =>
        new($"{_prefix}{typed} is not a field. Did you mean {meant}?");
}
