namespace PipeLeak.Benchmarks;

/// <summary>The count that instrumented code adds to. It is public because that code is in other assemblies.</summary>
public static class Tally
{
    public static long Instructions { get; private set; }

    public static void Add(int instructions) => Instructions += instructions;
}
