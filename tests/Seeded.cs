using CsCheck;

namespace PipeLeak.Tests;

/// <summary>Property tests that draw the same cases on every run. CsCheck's own seed fixes only the first.</summary>
internal static class Seeded
{
    public static IEnumerable<T> Cases<T>(this Gen<T> generator, int count)
    {
        var stream = new PCG(1, 1);
        return [.. Enumerable.Range(0, count).Select(i => generator.Generate(stream, null, out _))];
    }

    /// <summary>A failure names its case.</summary>
    public static void ForAll<T>(this Gen<T> generator, Action<T> assert, int count = 100) =>
        Assert.All(generator.Cases(count), assert);

    public static void ForAll<T1, T2>(this Gen<(T1, T2)> generator, Action<T1, T2> assert, int count = 100) =>
        generator.ForAll(both => assert(both.Item1, both.Item2), count);

    public static void ForAll<T1, T2, T3>(
        this Gen<(T1, T2, T3)> generator, Action<T1, T2, T3> assert, int count = 100) =>
        generator.ForAll(all => assert(all.Item1, all.Item2, all.Item3), count);
}
