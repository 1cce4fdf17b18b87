namespace PipeLeak.Benchmarks;

/// <summary>Prints a table as docs/figures.md takes it.</summary>
internal static class Markdown
{
    public static void Header(params string[] titles)
    {
        Row([.. titles]);
        Console.WriteLine(string.Concat(titles.Select(_ => "|---")) + "|");
    }

    public static void Row(params object[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
