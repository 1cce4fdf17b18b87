using System.Text.RegularExpressions;
using PipeLeak.Files.Units;

namespace PipeLeak.Files.Tables;

/// <summary>What a column may be called, as in time_s, "Time (ms)" or "head [ft]". Case does not matter.</summary>
/// <param name="Names">The words or phrases that may start its heading.</param>
/// <param name="Units">The units that may end it.</param>
/// <param name="Bare">The unit of a heading that gives none, or null where a guess would be unsafe.</param>
internal sealed partial record Column(string[] Names, Unit[] Units, Unit? Bare = null)
{
    private static readonly char[] Separators = ['_', ' ', '(', ')', '[', ']', '/', '-', ','];

    /// <summary>Whether an empty cell, or a word for one, is a gap that reads as NaN.</summary>
    public bool MayHaveGaps { get; init; }

    /// <summary>In SI, more than any pipe shows. It tells that 69.130 bar is a fraction, and not thousands.</summary>
    public double Largest { get; init; } = double.MaxValue;

    public static string[] Words(string heading) => heading.Split(Separators, StringSplitOptions.RemoveEmptyEntries);

    public bool Matches(string heading) => AfterName(heading) is not null;

    // A unit may be spread over words, as in kg_s or bar(g). Other words are passed over, unless they change it.
    public Unit? UnitOf(string heading) => AfterName(heading) is [_, ..] words
        ? Enumerable.Range(0, words.Length)
            .Where(first => first == 0 || !Multiplier().IsMatch(words[first - 1]))
            .SelectMany(first => Spelt(string.Concat(words[first..])))
            .FirstOrDefault()
        : Bare;

    [GeneratedRegex(@"^[x×*]?(10+|10[\^36⁶]\d?|1e\d|k|thousands?|millions?|천|백만)$", RegexOptions.IgnoreCase)]
    private static partial Regex Multiplier();

    private IEnumerable<Unit> Spelt(string letters) =>
        Units.Where(unit => string.Concat(Words(unit.Symbol)).Equals(letters, StringComparison.OrdinalIgnoreCase));

    private string[]? AfterName(string heading)
    {
        string[] words = Words(heading);
        return Names.Select(Words)
            .Where(name => words.Take(name.Length).SequenceEqual(name, StringComparer.OrdinalIgnoreCase))
            .Select(name => words[name.Length..])
            .FirstOrDefault();
    }
}
