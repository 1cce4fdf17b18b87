namespace PipeLeak.Pipes;

/// <summary>Looks up what a user typed, ignoring letter case, spaces, hyphens and underscores.</summary>
internal static class Names
{
    public static T Find<T>(IReadOnlyList<T> known, Func<T, string> nameOf, string typed, string kind)
        where T : class =>
        known.FirstOrDefault(item => Fold(nameOf(item)) == Fold(typed))
        ?? throw new InputException(
            $"There is no {kind} '{typed}'. Choose from {string.Join(", ", known.Select(nameOf))}.");

    public static string Fold(string name) =>
        string.Concat(name.Where(char.IsLetterOrDigit).Select(char.ToLowerInvariant));
}
