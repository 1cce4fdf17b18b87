using PipeLeak.Files.Units;

namespace PipeLeak.Files.Tables;

/// <summary>What a column may be called, as in time_s, "Time (ms)" or "head [ft]". Case does not matter.</summary>
/// <param name="Names">The words that may start its heading.</param>
/// <param name="Units">The units that may end it.</param>
/// <param name="Bare">The unit of a heading that gives none, or null where a guess would be unsafe.</param>
internal sealed record Column(string[] Names, Unit[] Units, Unit? Bare = null)
{
    private static readonly char[] Separators = ['_', ' ', '(', ')', '[', ']'];

    public bool Matches(string heading) =>
        Words(heading) is [string name, ..] && Names.Contains(name, StringComparer.OrdinalIgnoreCase);

    public Unit? UnitOf(string heading) => Words(heading) is [_, .., string symbol]
        ? Units.FirstOrDefault(unit => unit.Symbol.Equals(symbol, StringComparison.OrdinalIgnoreCase))
        : Bare;

    private static string[] Words(string heading) => heading.Split(Separators, StringSplitOptions.RemoveEmptyEntries);
}
