using System.Globalization;
using PipeLeak.Hydraulics;
using PipeLeak.Pipes;

namespace PipeLeak.Files.Units;

/// <summary>A kind of measurement as people type it. A bare number is SI, and a suffix is converted.</summary>
/// <remarks>Every parser takes the name of the flag or column that the text came from, and refuses by it.</remarks>
internal sealed partial class Quantity(string kind, params Unit[] units)
{
    // Exact by definition, from the international yard. UnitsNet would add half a second to every start.
    public const double Inch = 0.0254, Foot = 0.3048, Yard = 0.9144, Mile = 1609.344;
    private const double Gallon = 231 * Inch * Inch * Inch, Psi = 6894.757293168, KilogramForcePerCm2 = 98_066.5;

    public static Quantity Length { get; } = new(
        "length",
        new("m", 1), new("mm", 1e-3), new("cm", 1e-2), new("km", 1e3),
        new("in", Inch), new("ft", Foot), new("yd", Yard), new("mi", Mile));

    public static Quantity Speed { get; } =
        new("speed", new("m/s", 1), new("km/s", 1e3), new("m/ms", 1e3), new("ft/s", Foot), new("fps", Foot));

    public static Quantity Time { get; } = new(
        "time",
        new("s", 1), new("ms", 1e-3), new("us", 1e-6), new("µs", 1e-6),
        new("min", 60), new("h", 3600), new("d", 86400));

    public static Quantity Frequency { get; } = new("frequency", new("Hz", 1), new("kHz", 1e3));

    public static Quantity Fraction { get; } = new("fraction", new("%", 1e-2), new("ppm", 1e-6));

    public static Quantity Area { get; } =
        new("cross-section", new("m2", 1), new("cm2", 1e-4), new("mm2", 1e-6), new("in2", Inch * Inch));

    public static Quantity Volume { get; } =
        new("volume", new("m3", 1), new("L", 1e-3), new("mL", 1e-6), new("gal", Gallon));

    public static Quantity Flow { get; } = new(
        "flow",
        new("m3/s", 1), new("m3/h", 1 / 3600.0), new("L/s", 1e-3), new("L/min", 1e-3 / 60), new("L/h", 1e-3 / 3600),
        new("mL/s", 1e-6), new("gpm", Gallon / 60));

    public static Quantity Pressure { get; } =
        new("pressure", new("Pa", 1), new("kPa", 1e3), new("MPa", 1e6), new("bar", 1e5), new("psi", Psi));

    /// <summary>Metres of water, or the gauge pressure that they exert.</summary>
    public static Quantity Head { get; } = new(
        "head",
        [
            new("m", 1), new("ft", Foot), new("mH2O", 1),
            .. Pressure.Units.Concat([new("mbar", 100), new("kgf/cm2", KilogramForcePerCm2)])
                .SelectMany(unit => new[] { unit, unit with { Symbol = $"{unit.Symbol}g" } })
                .Select(unit => unit with { Scale = unit.Scale / Water.PascalsPerMetre }),
        ]);

    /// <summary>The suffixes that it takes, for a column's heading.</summary>
    public Unit[] Units => units;

    /// <summary>Suffixes that could mean two things, and what to tell someone who types one.</summary>
    private (string[] Symbols, string Remedy) Ambiguous { get; init; } = ([], "");

    /// <summary>A finite value of either sign, in SI, or null if the text is none.</summary>
    public double? Read(string text)
    {
        string typed = text.Trim().Replace('²', '2').Replace('³', '3');
        if (TryNumber(typed, out double bare))
        {
            return bare;
        }

        foreach (Unit unit in units)
        {
            if (typed.EndsWith(unit.Symbol, StringComparison.OrdinalIgnoreCase)
                && TryNumber(typed.AsSpan(..^unit.Symbol.Length), out double value)
                && double.IsFinite(unit.ToSi(value)))
            {
                return unit.ToSi(value);
            }
        }

        return null;
    }

    /// <summary>The same, but text that is none is refused.</summary>
    public double Parse(string text, string name)
    {
        if (Read(text) is { } value)
        {
            return value;
        }

        ReadOnlySpan<char> typed = text.AsSpan().Trim();
        foreach (string symbol in Ambiguous.Symbols)
        {
            if (typed.EndsWith(symbol, StringComparison.OrdinalIgnoreCase) && TryNumber(typed[..^symbol.Length], out _))
            {
                throw new InputException($"{name} '{text}' is ambiguous. {Ambiguous.Remedy}");
            }
        }

        // 1,200 is twelve hundred to some and 1.2 to others, so a comma is never guessed at.
        string remedy = typed.Contains(',')
            ? "Write decimals with a point, and leave out thousands separators."
            : $"Give a number, alone or with one of: {string.Join(", ", units.Select(unit => unit.Symbol))}.";
        throw new InputException($"{name} must be a {kind}, not '{text}'. {remedy}");
    }

    public double ParsePositive(string text, string name) =>
        Parse(text, name) is > 0 and double value
            ? value
            : throw new InputException($"{name} must be a {kind} above zero, not '{text}'.");

    public double ParseNotNegative(string text, string name) =>
        Parse(text, name) is >= 0 and double value
            ? value
            : throw new InputException($"{name} must be a {kind} of zero or more, not '{text}'.");

    private static bool TryNumber(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text.Trim(), NumberStyles.Float, CultureInfo.InvariantCulture, out value)
        && double.IsFinite(value);
}
