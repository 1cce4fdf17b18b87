using System.Runtime.CompilerServices;

namespace PipeLeak.Pipes;

/// <summary>Refuses a caller's mistake, NaN included, and states the valid range.</summary>
internal static class Require
{
    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        double.IsFinite(value) && value > 0 ? value : throw Refusal(name, value, "a finite number above zero");

    public static double NotNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        double.IsFinite(value) && value >= 0 ? value : throw Refusal(name, value, "a finite number, zero or more");

    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        double.IsFinite(value) ? value : throw Refusal(name, value, "a finite number");

    public static double Between(
        double value, double least, double most, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= least && value <= most ? value : throw Refusal(name, value, $"from {least:G6} to {most:G6}");

    private static ArgumentOutOfRangeException Refusal(string name, double value, string range) =>
        new(name, $"{name} must be {range}, not {value:G6}.");
}
