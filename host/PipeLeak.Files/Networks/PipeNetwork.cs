using PipeLeak.Pipes;

namespace PipeLeak.Files.Networks;

/// <summary>A named place where a sensor can sit.</summary>
internal sealed record Valve(string Name, int Joint)
{
    /// <summary>Every name and number that its file has for it.</summary>
    public IReadOnlyList<string> Aliases { get; init; } = [];
}

/// <summary>Links between joints, which are numbered from zero.</summary>
internal sealed record PipeNetwork(int JointCount, IReadOnlyList<Link> Links, IReadOnlyList<Valve> Valves)
{
    private const int LongestComparison = 40;

    /// <summary>The joints that are tanks or reservoirs, with their names.</summary>
    public IReadOnlyDictionary<int, string> Tanks { get; init; } = new Dictionary<int, string>();

    /// <summary>Finds a valve by its exact name, failing that in any letter case, and then by an alias.</summary>
    public Valve Find(string name)
    {
        Valve[] Matching(StringComparison rule) => [.. Valves.Where(valve => valve.Name.Equals(name.Trim(), rule))];
        Valve[][] matches =
        [
            Matching(StringComparison.Ordinal),
            Matching(StringComparison.OrdinalIgnoreCase),
            [.. Valves.Where(valve => valve.Aliases.Contains(name.Trim(), StringComparer.OrdinalIgnoreCase))],
        ];
        return (Array.Find(matches, found => found is not []) ?? []) switch
        {
            [var valve] => valve,
            [] when Valves.Count == 0 => throw new InputException("The network has no valves. Add a layer of Points."),
            [] => throw new InputException($"The network has no valve '{name}'. Did you mean '{Nearest(name)}'?"),
            var several => throw new InputException($"{several.Length} valves are named '{name}'. Give its id."),
        };
    }

    private string Nearest(string name) => Valves.MinBy(valve => Spelling.Edits(Short(name), Short(valve.Name)))!.Name;

    private static string Short(string name) => Names.Fold(name[..Math.Min(name.Length, LongestComparison)]);
}
