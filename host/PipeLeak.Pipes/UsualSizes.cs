using System.Collections.Immutable;
using Table = System.Collections.Generic.IReadOnlyDictionary<int, PipeLeak.Pipes.PipeSize>;

namespace PipeLeak.Pipes;

/// <summary>Typical dimensions in mm: the name of the size, the outer diameter and the wall.</summary>
internal static class UsualSizes
{
    public static Table None { get; } = From([]);

    /// <summary>Schedule 40 up to DN 250, standard wall above.</summary>
    public static Table Steel { get; } = From([
        (25, 33.4, 3.38), (32, 42.2, 3.56), (40, 48.3, 3.68), (50, 60.3, 3.91), (65, 73.0, 5.16), (80, 88.9, 5.49),
        (100, 114.3, 6.02), (125, 141.3, 6.55), (150, 168.3, 7.11), (200, 219.1, 8.18), (250, 273.0, 9.27),
        (300, 323.8, 9.53), (400, 406.4, 9.53), (500, 508.0, 9.53), (600, 610.0, 9.53)]);

    /// <summary>Schedule 10S.</summary>
    public static Table Stainless { get; } = From([
        (15, 21.3, 2.11), (20, 26.7, 2.11), (25, 33.4, 2.77), (40, 48.3, 2.77), (50, 60.3, 2.77), (65, 73.0, 3.05),
        (80, 88.9, 3.05), (100, 114.3, 3.05), (150, 168.3, 3.40), (200, 219.1, 3.76), (300, 323.8, 4.57)]);

    /// <summary>Spun pipe of the middle class, whose wall is (7 + 0.02 DN) × 11/12.</summary>
    public static Table CastIron { get; } = Iron(nominal => (7 + 0.02 * nominal) * 11 / 12);

    /// <summary>Class K9, whose wall is 9 × (0.5 + 0.001 DN) and at least 6.</summary>
    public static Table DuctileIron { get; } = Iron(nominal => Math.Max(6, 9 * (0.5 + 0.001 * nominal)));

    /// <summary>Metric tube, named by its outer diameter.</summary>
    public static Table Copper { get; } = From([
        (15, 15, 1.0), (22, 22, 1.0), (28, 28, 1.2), (35, 35, 1.5), (42, 42, 1.5), (54, 54, 2.0), (76, 76.1, 2.0),
        (108, 108, 2.5)]);

    public static Table AsbestosCement { get; } = From([
        (80, 98, 10), (100, 122, 12), (150, 177, 15), (200, 232, 18), (250, 286, 20), (300, 345, 24), (400, 456, 30),
        (500, 568, 36), (600, 682, 42)]);

    public static Table Concrete { get; } = From([
        (300, 400, 50), (400, 510, 55), (500, 620, 60), (600, 740, 70), (800, 980, 90), (1000, 1220, 110),
        (1200, 1450, 125)]);

    /// <summary>SDR 21, named by the outer diameter.</summary>
    public static Table Pvc { get; } = Plastic(21, [50, 63, 75, 90, 110, 125, 160, 200, 225, 250, 315, 400]);

    /// <summary>SDR 11, named by the outer diameter.</summary>
    public static Table Polyethylene { get; } =
        Plastic(11, [25, 32, 40, 50, 63, 75, 90, 110, 125, 160, 180, 200, 225, 250, 315, 400]);

    private static ImmutableSortedDictionary<int, PipeSize> Iron(Func<int, double> wall)
    {
        (int Nominal, double Outer)[] sizes = [
            (80, 98), (100, 118), (125, 144), (150, 170), (200, 222), (250, 274), (300, 326), (400, 429), (500, 532),
            (600, 635)];
        return From(sizes.Select(size => (size.Nominal, size.Outer, wall(size.Nominal))));
    }

    private static ImmutableSortedDictionary<int, PipeSize> Plastic(double dimensionRatio, int[] outerDiameters) =>
        From(outerDiameters.Select(outer => (outer, (double)outer, outer / dimensionRatio)));

    private static ImmutableSortedDictionary<int, PipeSize> From(
        IEnumerable<(int Nominal, double Outer, double Wall)> sizes) =>
        sizes.ToImmutableSortedDictionary(
            size => size.Nominal, size => new PipeSize(size.Outer / 1e3, size.Wall / 1e3));
}
